package dev.freshet.connectors.web;

import crawlercommons.sitemaps.AbstractSiteMap;
import crawlercommons.sitemaps.SiteMap;
import crawlercommons.sitemaps.SiteMapIndex;
import crawlercommons.sitemaps.SiteMapParser;
import crawlercommons.sitemaps.UnknownFormatException;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Gzip;
import dev.freshet.connectors.http.Origin;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Reads a sitemap, and those that it names if it is an index. */
record Sitemaps(Sites sites) {
    /** The protocol's own limit. */
    private static final int MAX_BYTES = 50 << 20;

    private static final int MOST_FILES = 1000;

    /**
     * @param onPage hears of each listed address, normalised
     * @param onFile hears of each sitemap, with its problem if it could not be read
     */
    void read(URI first, Consumer<URI> onPage, BiConsumer<URI, Optional<String>> onFile) throws IOException {
        List<URI> files = new ArrayList<>(List.of(first));
        for (int i = 0; i < files.size(); i++) {
            URI file = files.get(i);
            try {
                take(parse(file), files, onPage);
                onFile.accept(file, Optional.empty());
            } catch (InterruptedIOException | SourceUnavailableException e) {
                throw e;
            } catch (IOException e) {
                String problem = "The sitemap cannot be read: " + e.getMessage();
                if (i == 0) {
                    throw new SourceUnavailableException(problem + ". Nothing was deleted");
                }
                onFile.accept(file, Optional.of(problem));
            }
        }
    }

    private static void take(AbstractSiteMap parsed, List<URI> files, Consumer<URI> onPage) throws IOException {
        if (parsed instanceof SiteMapIndex index) {
            for (AbstractSiteMap child : index.getSitemaps()) {
                CrawlScope.normalise(child.getUrl().toString())
                        .filter(url -> !files.contains(url))
                        .ifPresent(files::add);
                if (files.size() > MOST_FILES) {
                    throw new SourceUnavailableException("The sitemap has more than " + MOST_FILES + " files");
                }
            }
        } else if (parsed instanceof SiteMap pages) {
            pages.getSiteMapUrls()
                    .forEach(page ->
                            CrawlScope.normalise(page.getUrl().toString()).ifPresent(onPage));
        }
    }

    private AbstractSiteMap parse(URI url) throws IOException {
        byte[] body = sites.getFile(url, MAX_BYTES).successful().body();
        // The parser would decompress without a limit.
        byte[] plain = Gzip.isCompressed(body) ? Gzip.expand(body, MAX_BYTES) : body;
        try {
            if (!Gzip.isCompressed(plain)) {
                return new SiteMapParser(false).parseSiteMap(plain, url.toURL());
            }
        } catch (UnknownFormatException | RuntimeException quotesTheFile) {
            throw notASitemap(url);
        }
        throw notASitemap(url);
    }

    private static IOException notASitemap(URI url) {
        return new IOException(Origin.describe(url) + " is not a sitemap");
    }
}
