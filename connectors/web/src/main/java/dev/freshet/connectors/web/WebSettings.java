package dev.freshet.connectors.web;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.http.Origin;
import dev.freshet.schemas.Limits;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The settings of a {@code web} source, with every address normalised. */
record WebSettings(
        List<URI> startUrls,
        Optional<URI> sitemap,
        CrawlScope scope,
        boolean followLinks,
        int maxPages,
        int maxBytes,
        Duration delay,
        Duration timeout) {

    static WebSettings read(Section settings) {
        List<URI> startUrls = addresses(settings, "start-urls");
        Optional<URI> sitemap = settings.text("sitemap").map(text -> address(settings, "sitemap", text));
        if (startUrls.isEmpty() && sitemap.isEmpty()) {
            throw settings.invalid("start-urls", "or 'sitemap' is required");
        }
        List<URI> prefixes = addresses(settings, "prefixes");
        if (prefixes.stream().anyMatch(prefix -> prefix.getRawQuery() != null)) {
            throw settings.invalid("prefixes", "may not have a query");
        }
        if (prefixes.isEmpty()) {
            prefixes = startUrls.isEmpty()
                    ? List.of(sitemap.orElseThrow().resolve("."))
                    : startUrls.stream().map(CrawlScope::folderOf).distinct().toList();
        }
        CrawlScope scope = new CrawlScope(prefixes);
        for (URI url : startUrls) {
            if (!scope.contains(url)) {
                throw settings.invalid("start-urls", "holds " + Origin.describe(url) + ", which is outside 'prefixes'");
            }
        }
        return new WebSettings(
                startUrls,
                sitemap,
                scope,
                settings.flag("follow-links").orElse(!startUrls.isEmpty()),
                settings.integer("max-pages", 1, 1_000_000).orElse(10_000),
                settings.integer("max-megabytes", 1, Limits.FILE_BYTES >> 20).orElse(25) << 20,
                settings.duration("delay", Duration.ZERO).orElse(Duration.ofMillis(500)),
                settings.duration("timeout", Duration.ofMillis(100)).orElse(Duration.ofMinutes(1)));
    }

    /** The only ones that are ever contacted. */
    Set<Origin> origins() {
        return Stream.concat(scope.prefixes().stream(), sitemap.stream())
                .map(Origin::of)
                .collect(toUnmodifiableSet());
    }

    private static List<URI> addresses(Section settings, String key) {
        return settings.list(key).orElse(List.of()).stream()
                .map(text -> address(settings, key, text))
                .toList();
    }

    private static URI address(Section settings, String key, String text) {
        return CrawlScope.normalise(text)
                .orElseThrow(() ->
                        settings.invalid(key, "takes http:// or https:// addresses, without a user name or password"));
    }
}
