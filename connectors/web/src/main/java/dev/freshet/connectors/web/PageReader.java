package dev.freshet.connectors.web;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.web.Visit.Outcome;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Visits one address. A redirect is not followed here but reported like a link, so that its target is checked against
 * the scope and robots.txt as any other address is. Thread-safe.
 */
record PageReader(WebSettings settings, Sites sites, PageCache cache, Extractor extractor, Readers readers) {
    static final String NOT_A_DOCUMENT = "Not a page or a document";

    /** Rises when the same answer would give other content. */
    private static final String FORMAT = "1";

    private static final Set<Integer> MISSING = Set.of(404, 410);
    private static final Set<Integer> REFUSED = Set.of(401, 403, 451);

    /** @throws IOException only for what is wrong with the whole source */
    Visit visit(URI url) throws IOException {
        if (!settings.scope().contains(url)) {
            return new Visit(Outcome.LEFT_OUT, Optional.empty(), List.of(), "");
        }
        if (!mayBeDocument(url)) {
            return leftOut(url, NOT_A_DOCUMENT, List.of());
        }
        if (!sites.allows(url)) {
            return leftOut(url, "robots.txt disallows it", List.of());
        }
        Optional<CachedPage> earlier = cache.get(url);
        try {
            Response response = get(url, earlier);
            if (response.status() == 304 && earlier.isPresent()) {
                // The cache holds no body, and the runtime may still want one, as after a change of readers.
                return served(url, earlier.get(), () -> downloadAgain(url));
            }
            return response.status() == 200 ? downloaded(url, response, earlier) : notServed(url, response);
        } catch (InterruptedIOException e) {
            throw e;
        } catch (UnreadableException e) {
            return troubled(Outcome.SERVED, url, e);
        } catch (IOException e) {
            // Listed as lasting, so that the next crawl tries again. A passing failure would bring that crawl forward.
            return troubled(Outcome.FAILED, url, UnreadableException.damaged(String.valueOf(e.getMessage())));
        }
    }

    boolean mayBeDocument(URI url) {
        return extractor.accepts(url.getPath());
    }

    private Response get(URI url, Optional<CachedPage> earlier) throws IOException {
        Request request = Request.get(url)
                .withoutRedirects()
                .expect(401)
                .maxBytes(settings.maxBytes())
                .header("Accept", "text/html, */*;q=0.8");
        earlier.map(CachedPage::etag).ifPresent(etag -> request.header("If-None-Match", etag));
        earlier.filter(page -> page.etag() == null)
                .map(CachedPage::lastModified)
                .ifPresent(date -> request.header("If-Modified-Since", date));
        return sites.clientFor(url).send(request);
    }

    private Visit downloaded(URI url, Response response, Optional<CachedPage> earlier) throws IOException {
        Download download = downloadOf(response);
        CachedPage page = download.toPage(earlier);
        if (!earlier.equals(Optional.of(page))) {
            cache.put(page);
        }
        return served(url, page, download::content);
    }

    private Content downloadAgain(URI url) throws IOException {
        return downloadOf(get(url, Optional.empty()).successful()).content();
    }

    private Download downloadOf(Response response) throws IOException {
        if (response.body().length == 0) {
            throw new IOException(response + ", with no content");
        }
        return new Download(response, extractor);
    }

    private Visit served(URI url, CachedPage page, Item.Loader body) {
        List<URI> links =
                settings.followLinks() ? page.links().stream().map(URI::create).toList() : List.of();
        if (page.skipped() != null) {
            return leftOut(url, page.skipped(), links);
        }
        Instant updatedAt = page.updatedAt() == null ? null : Instant.ofEpochSecond(page.updatedAt());
        String version = Hashes.ofParts(List.of(FORMAT, page.checksum(), "" + updatedAt, "" + extractor.version()));
        Item item = new Item(page.url(), readers, version, page.slow(), () -> {
            Content content = body.load().url(page.url()).metadata("site", url.getHost());
            return updatedAt == null ? content : content.updatedAt(updatedAt);
        });
        return new Visit(Outcome.SERVED, Optional.of(item), links, "");
    }

    private Visit notServed(URI url, Response response) throws IOException {
        int status = response.status();
        Optional<URI> redirect = response.redirect();
        if (redirect.isPresent()) {
            List<URI> target =
                    CrawlScope.normalise(redirect.get().toString()).stream().toList();
            if (target.contains(url)) {
                throw new IOException(Origin.describe(url) + " redirects to itself");
            }
            boolean within = target.stream().anyMatch(settings.scope()::contains);
            String summary = "%s redirects to %s%s"
                    .formatted(
                            Origin.describe(url),
                            Origin.describe(redirect.get()),
                            within ? "" : ", which is outside 'prefixes'");
            return new Visit(
                    status == 301 || status == 308 ? Outcome.GONE : Outcome.DIVERTED,
                    within ? Optional.empty() : listedIfConfigured(url, summary),
                    target,
                    summary);
        }
        if (MISSING.contains(status)) {
            return new Visit(
                    Outcome.GONE, listedIfConfigured(url, response.toString()), List.of(), response.toString());
        }
        if (REFUSED.contains(status)) {
            // Its owner has closed it to the public, so its text must not stay findable.
            return troubled(Outcome.GONE, url, UnreadableException.unusable(response.toString()));
        }
        throw new IOException(response.toString());
    }

    /** A dead link is the site's own business, but a dead start URL is a mistake to show. */
    private Optional<Item> listedIfConfigured(URI url, String cause) {
        return settings.startUrls().contains(url)
                ? Optional.of(failing(url.toString(), UnreadableException.unusable(cause)))
                : Optional.empty();
    }

    private static Visit leftOut(URI url, String reason, List<URI> links) {
        return new Visit(Outcome.LEFT_OUT, Optional.of(Item.skipped(url.toString(), reason)), links, reason);
    }

    private Visit troubled(Outcome outcome, URI url, UnreadableException cause) {
        return new Visit(
                outcome, Optional.of(failing(url.toString(), cause)), List.of(), String.valueOf(cause.getMessage()));
    }

    /** An item that is only there to be listed with its cause. */
    Item failing(String id, UnreadableException cause) {
        return new Item(id, readers, "failed: " + cause.getMessage(), () -> {
            throw cause;
        });
    }
}
