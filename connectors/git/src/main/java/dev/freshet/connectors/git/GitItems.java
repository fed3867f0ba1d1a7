package dev.freshet.connectors.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.Syntax;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;

/** Makes items and their content. */
record GitItems(String repository, ObjectStore store, GitContents contents, GitLinks links) {
    /** Rises when the same objects would give other content. */
    private static final String FORMAT = "1";

    private static final int LISTED_PATHS = 200;
    private static final int LFS_POINTER_BYTES = 1024;

    private record Changes(RevCommit commit, List<String> paths) {}

    Item itemOf(String id, GitItemId itemId, Readers readers) {
        if (itemId instanceof GitItemId.File file) {
            String version = version(
                    file.blob().name(),
                    file.lastChange().commit().name(),
                    contents.selection().extractVersion());
            return new Item(id, readers, version, contents.isSlow(file), () -> load(file));
        }
        if (itemId instanceof GitItemId.Commit commit) {
            String version = version(
                    String.join(" ", commit.branches()), contents.selection().globsVersion());
            return new Item(id, readers, version, () -> load(commit));
        }
        if (itemId instanceof GitItemId.MissingBranch branch) {
            return new Item(id, readers, "missing", () -> {
                throw UnreadableException.unusable("The repository has no branch " + branch.name());
            });
        }
        return Item.skipped(id, ((GitItemId.Skipped) itemId).reason());
    }

    private String version(String... parts) {
        return Hashes.ofParts(List.of(FORMAT, repository, links.version(), String.join("\n", parts)));
    }

    private Content load(GitItemId.File file) throws IOException {
        if (file.size() > Limits.FILE_BYTES) {
            throw UnreadableException.unusable(
                    "The file is %d bytes; the limit is %d".formatted(file.size(), Limits.FILE_BYTES));
        }
        byte[] bytes = store.read(objects -> objects.open(file.blob()).getBytes(Limits.FILE_BYTES));
        if (bytes.length < LFS_POINTER_BYTES
                && new String(bytes, US_ASCII).startsWith("version https://git-lfs.github.com/spec/")) {
            throw UnreadableException.skipped("It is kept in Git LFS, which is not downloaded");
        }
        Content content = contents.selection()
                .extract(file.path(), bytes)
                .updatedAt(file.lastChange().time())
                .metadata("repository", repository)
                .metadata("branch", file.branch())
                .metadata("path", file.path())
                .metadata("commit", file.lastChange().commit().name());
        return links.link(content, file);
    }

    private Content load(GitItemId.Commit target) throws IOException {
        Changes changes = store.read(objects -> {
            try (RevWalk walk = new RevWalk(objects)) {
                RevCommit commit = walk.parseCommit(target.id());
                return new Changes(commit, History.changedPaths(walk, commit));
            }
        });
        // Whoever excludes a folder does not expect its file names and its history to be found.
        List<String> paths = changes.paths().stream()
                .filter(contents.selection()::globsAdmit)
                .toList();
        if (paths.isEmpty() && !changes.paths().isEmpty()) {
            throw UnreadableException.skipped("It changes only what 'include' or 'exclude' leaves out");
        }
        RevCommit commit = changes.commit();
        PersonIdent author = commit.getAuthorIdent();
        List<String> authors = author == null || author.getName().isBlank() ? List.of() : List.of(author.getName());
        String subject = commit.getFirstMessageLine().strip();
        return new Content(textOf(commit, authors, paths))
                .syntax(Syntax.PLAIN)
                .type("commit")
                .title(subject.isEmpty() ? "Commit " + commit.name() : subject)
                .url(links.urlOf(target))
                .authors(authors)
                .createdAt(author == null ? null : author.getWhenAsInstant())
                .updatedAt(Instant.ofEpochSecond(commit.getCommitTime()))
                .metadata("repository", repository)
                .metadata("branch", target.branches())
                .metadata("commit", commit.name())
                .metadata("path", paths.stream().limit(LISTED_PATHS).toList());
    }

    /** With the short id too, which is what people search for. */
    private static String textOf(RevCommit commit, List<String> authors, List<String> paths) {
        StringBuilder text = new StringBuilder(commit.getFullMessage().strip());
        text.append("\n\nCommit %s (%s)".formatted(commit.abbreviate(7).name(), commit.name()));
        authors.forEach(author -> text.append(" by ").append(author));
        text.append(paths.isEmpty() ? "" : "\n\nChanged paths:");
        paths.stream().limit(LISTED_PATHS).forEach(path -> text.append('\n').append(path));
        if (paths.size() > LISTED_PATHS) {
            text.append("\nand ").append(paths.size() - LISTED_PATHS).append(" more");
        }
        return text.toString().strip();
    }
}
