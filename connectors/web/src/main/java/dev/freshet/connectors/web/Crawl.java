package dev.freshet.connectors.web;

import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.web.Visit.Outcome;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a site, breadth first, and then over the known pages that no link led to. Pages are offered as they
 * come. Whatever withdraws one waits for the end, when it is clear that the site as a whole is well.
 */
final class Crawl {
    /** Not an address, so no page has it. */
    private static final String PAGE_LIMIT_ID = "(page limit)";

    private static final int FAILURES_BEFORE_A_CHECK = 10;
    /** Room for the disallowed ones, which are listed but cost no request. */
    private static final int SPARE_ADDRESSES = 100_000;

    private final PageReader reader;
    private final WebSettings settings;
    private final Scan scan;
    private final Set<URI> seen = new HashSet<>();
    private final Set<URI> visited = new HashSet<>();
    private final Queue<URI> waiting = new ArrayDeque<>();
    private final Map<URI, Visit> notServed = new LinkedHashMap<>();
    private final Map<URI, Optional<String>> sitemapProblems = new LinkedHashMap<>();
    private @Nullable URI lastServed;
    private int requested;
    private int failuresInARow;
    private boolean cutShort;

    Crawl(PageReader reader, Scan scan) {
        this.reader = reader;
        this.settings = reader.settings();
        this.scan = scan;
    }

    void run() throws IOException {
        reader.sites().forgetRobots();
        List<URI> known = reader.cache().urls();
        settings.startUrls().forEach(this::add);
        if (settings.sitemap().isPresent()) {
            new Sitemaps(reader.sites()).read(settings.sitemap().get(), this::follow, sitemapProblems::put);
        }
        visitWaiting();
        for (URI url : known) {
            if (settings.scope().contains(url)) {
                add(url);
            } else {
                notServed.put(url, reader.visit(url));
            }
        }
        visitWaiting();
        if (cutShort) {
            revisitIndexed();
        }
        checkSite(Set.copyOf(known));
        report();
    }

    /** The limit keeps new pages out. Those that are indexed must still follow their site. */
    private void revisitIndexed() throws IOException {
        for (String id : scan.knownIds(id -> true)) {
            Optional<URI> url = CrawlScope.normalise(id).filter(known -> !visited.contains(known));
            if (url.isPresent()) {
                visit(url.get());
            }
        }
    }

    private void follow(URI link) {
        if (settings.scope().contains(link) && reader.mayBeDocument(link)) {
            add(link);
        }
    }

    private void add(URI url) {
        if (seen.size() < settings.maxPages() + SPARE_ADDRESSES && seen.add(url)) {
            waiting.add(url);
        }
        cutShort |= !seen.contains(url);
    }

    private void visitWaiting() throws IOException {
        for (URI url = waiting.poll(); url != null; url = waiting.poll()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("The source is stopping");
            }
            if (reader.sites().allows(url) && ++requested > settings.maxPages()) {
                cutShort = true;
                return;
            }
            visit(url).leadsTo().forEach(this::follow);
        }
    }

    private Visit visit(URI url) throws IOException {
        Visit visit = reader.visit(url);
        visited.add(url);
        if (visit.outcome() == Outcome.SERVED) {
            lastServed = url;
            failuresInARow = 0;
            scan.offer(visit.item().orElseThrow());
        } else {
            notServed.put(url, visit.outcome() == Outcome.LEFT_OUT ? visit.withoutLinks() : visit);
        }
        if (visit.outcome() == Outcome.FAILED && ++failuresInARow % FAILURES_BEFORE_A_CHECK == 0) {
            checkStillServing(visit);
        }
        return visit;
    }

    private void checkSite(Set<URI> known) throws IOException {
        if (seen.isEmpty()) {
            throw unwell("The sitemap lists no page within 'prefixes'");
        }
        Visit telling = null;
        Map<String, Integer> diverted = new HashMap<>();
        for (Map.Entry<URI, Visit> entry : notServed.entrySet()) {
            Visit visit = entry.getValue();
            boolean wasKnown = known.contains(entry.getKey());
            if (visit.outcome() != Outcome.LEFT_OUT && (wasKnown || lastServed == null) && telling == null) {
                telling = visit;
            }
            if (visit.outcome() == Outcome.DIVERTED && wasKnown) {
                visit.leadsTo().forEach(target -> diverted.merge(Origin.describe(target), 1, Integer::sum));
            }
        }
        for (Map.Entry<String, Integer> target : diverted.entrySet()) {
            if (target.getValue() > Math.max(1, known.size() / 2)) {
                throw unwell("Most pages now redirect to " + target.getKey() + ", as for sign-in or maintenance");
            }
        }
        if (telling != null) {
            checkStillServing(telling);
        }
    }

    /** Tells trouble with some pages from trouble with the site, by asking again for a page that was just served. */
    private void checkStillServing(Visit trouble) throws IOException {
        if (lastServed == null) {
            throw unwell("No page could be read: " + trouble.summary());
        }
        Visit again = reader.visit(lastServed);
        if (again.outcome() != Outcome.SERVED) {
            throw unwell("The site stopped serving its pages: " + again.summary());
        }
    }

    private static SourceUnavailableException unwell(String problem) {
        return new SourceUnavailableException(problem + ". Nothing was deleted");
    }

    private void report() throws IOException {
        Set<String> known = Set.copyOf(scan.knownIds(id -> true));
        for (Map.Entry<URI, Visit> entry : notServed.entrySet()) {
            Visit visit = entry.getValue();
            if (cutShort
                    && visit.outcome() == Outcome.LEFT_OUT
                    && !known.contains(entry.getKey().toString())) {
                continue;
            }
            if (visit.item().isPresent()) {
                scan.offer(visit.item().get());
            } else {
                scan.delete(entry.getKey().toString());
                reader.cache().remove(entry.getKey());
            }
        }
        for (Map.Entry<URI, Optional<String>> file : sitemapProblems.entrySet()) {
            note(Limits.cut("(sitemap) " + Origin.describe(file.getKey()), Limits.ID_BYTES), file.getValue());
        }
        String limit = "The crawl stopped at %d pages, so no further page is indexed.".formatted(settings.maxPages())
                + " Raise 'max-pages' or narrow 'prefixes'";
        note(PAGE_LIMIT_ID, cutShort ? Optional.of(limit) : Optional.empty());
        if (!cutShort) {
            scan.listedEverything();
        }
    }

    /** Lists a problem of the crawl among the failures, or takes it off the list. */
    private void note(String id, Optional<String> problem) throws IOException {
        if (problem.isPresent()) {
            scan.offer(reader.failing(id, UnreadableException.unusable(problem.get())));
        } else {
            scan.delete(id);
        }
    }
}
