package dev.freshet.connectors.web;

import static java.util.stream.Collectors.joining;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.http.Origin;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The {@code web} source. */
public final class WebSourceType implements SourceType {
    @Override
    public String name() {
        return "web";
    }

    @Override
    public Duration defaultPollInterval() {
        return Duration.ofHours(1);
    }

    @Override
    public Duration defaultListInterval() {
        return Duration.ofDays(1);
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        WebSettings settings = WebSettings.read(section);
        return new Configured(
                settings.scope().prefixes().stream().map(URI::toString).collect(joining(", ")),
                () -> new WebSource(new PageReader(
                        settings,
                        new Sites(settings),
                        new PageCache(context.cacheFolder()),
                        context.extractor(),
                        context.fixedReaders().orElse(Readers.everyone()))));
    }

    /** A site has no list of changes, so every scan crawls all of it. */
    private record WebSource(PageReader reader) implements Source {
        @Override
        public void scan(Scan scan) throws IOException {
            new Crawl(reader, scan).run();
        }

        @Override
        public List<Check> check() throws IOException {
            List<Check> checks = new ArrayList<>();
            for (URI url : reader.settings().startUrls()) {
                Visit visit = reader.visit(url);
                boolean good = visit.outcome() == Visit.Outcome.SERVED
                        || visit.leadsTo().stream().anyMatch(reader.settings().scope()::contains);
                checks.add(new Check(
                        Origin.describe(url),
                        good,
                        visit.summary().isEmpty() ? "It is served, and robots.txt allows it" : visit.summary()));
            }
            Optional<URI> sitemap = reader.settings().sitemap();
            if (sitemap.isPresent()) {
                new Sitemaps(reader.sites())
                        .read(
                                sitemap.get(),
                                page -> {},
                                (file, problem) -> checks.add(new Check(
                                        Origin.describe(file),
                                        problem.isEmpty(),
                                        problem.orElse("The sitemap can be read"))));
            }
            return checks;
        }

        @Override
        public Optional<Item> fetch(String id) throws IOException {
            Optional<URI> url =
                    CrawlScope.normalise(id).filter(normal -> normal.toString().equals(id));
            return url.isEmpty() ? Optional.empty() : reader.visit(url.get()).item();
        }
    }
}
