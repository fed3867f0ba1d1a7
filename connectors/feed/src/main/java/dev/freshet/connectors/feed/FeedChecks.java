package dev.freshet.connectors.feed;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Tries, on a sample, each kind of call that syncing makes.
 *
 * @param members absent if readers are not mirrored
 * @param rights what to grant if they cannot be read
 */
record FeedChecks(Optional<Members> members, String rights, List<Check> checks) {
    private static final int MOST_PLACES = 10;
    private static final int MOST_PAGES = 5;

    private interface Trial {
        void run() throws IOException;
    }

    void run(FeedSource.Places places) throws IOException {
        int count = places.feeds().size();
        checks.add(
                count == 0
                        ? Check.failed("Places", "None was found. Share one with the account, or correct the settings.")
                        : Check.passed(
                                "Places",
                                "%d found, of which %d are tried".formatted(count, Math.min(count, MOST_PLACES))));
        places.problems().values().forEach(cause -> checks.add(Check.failed("Places", cause)));
        for (Feed feed : places.feeds().stream().limit(MOST_PLACES).toList()) {
            attempt(feed.name(), "Let the account read it", () -> check(feed));
        }
    }

    private void check(Feed feed) throws IOException {
        feed.position();
        Optional<SharedFile> sample = sampleOf(feed);
        if (sample.isEmpty()) {
            checks.add(Check.passed(feed.name(), "It can be listed. No document was found to try."));
            return;
        }
        try {
            sample.get().load();
            checks.add(Check.passed(feed.name(), "It can be listed, and a document read"));
        } catch (UnreadableException | InvalidInputException e) {
            checks.add(Check.passed(feed.name(), "It can be listed. The document that was tried gave no text."));
        }
        if (members.isPresent()) {
            String what = "Readers in " + feed.name();
            attempt(what, rights + ", or set 'readers'", () -> {
                Grants grants = sample.get().grants();
                checks.add(Check.passed(what, "A document's permissions can be read"));
                for (String group : grants.groups()) {
                    checks.add(members.get().check("Members of " + group, group, rights));
                }
            });
        }
    }

    private static Optional<SharedFile> sampleOf(Feed feed) throws IOException {
        String cursor = "";
        for (int number = 1; ; number++) {
            Feed.ChangePage page = feed.list(new Pager.Slot(cursor, Feed.PAGE_SIZE, false), new FolderHierarchy());
            Optional<SharedFile> quickest = page.files().stream()
                    .filter(file -> file.reasonToSkip().isEmpty())
                    .min(Comparator.comparing(SharedFile::isSlow));
            cursor = page.next();
            if (quickest.isPresent() || cursor.isEmpty() || number == MOST_PAGES) {
                return quickest;
            }
        }
    }

    private void attempt(String what, String fix, Trial trial) throws InterruptedIOException {
        try {
            trial.run();
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            checks.add(Check.failed(what, fix + ". " + e.getMessage()));
        }
    }
}
