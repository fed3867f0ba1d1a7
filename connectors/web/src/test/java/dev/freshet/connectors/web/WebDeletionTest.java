package dev.freshet.connectors.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a later crawl drops, and what it must not. */
class WebDeletionTest extends TestSite {
    private Map<String, String> first;

    @BeforeEach
    void crawl() {
        page("/docs/", "home", "a", "team/b");
        page("/docs/a", "first", "team/c");
        page("/docs/team/b", "second");
        page("/docs/team/c", "third");
        start();
        first = pages();
        assertThat(first).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 410, 401, 403, 301, 302})
    void shouldDropAPageThatIsGoneButKeepOneThatOnlyLostItsLink(int status) {
        routes.put("/docs/a", status(status, "Location", "/outside"));
        page("/docs/team/c", "edited");
        rig.sync(false);

        assertThat(pages()).containsOnlyKeys("/docs/", "/docs/team/b", "/docs/team/c");
        assertThat(pages()).containsEntry("/docs/team/c", "edited");
    }

    @Test
    void shouldDropWhatIsNowDisallowedOrOutOfScope() {
        robots("User-agent: *\nDisallow: /docs/team/c\n");
        rig.sync(false);
        assertThat(pages()).containsOnlyKeys("/docs/", "/docs/a", "/docs/team/b");

        settings.put("start-urls", url("/docs/team/b"));
        settings.put("prefixes", url("/docs/team"));
        start();
        assertThat(pages()).containsOnlyKeys("/docs/team/b");

        robots("User-agent: *\nDisallow: /\n");
        assertThat(rig.sync(false).texts()).isEmpty();
    }

    @Test
    void shouldDropAGonePageAlsoWhenTheCacheIsDamaged() throws IOException {
        rig.stop();
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.writeString(file, "{}");
            }
        }
        routes.remove("/docs/a");
        routes.remove("/docs/team/c");
        start();

        assertThat(pages()).containsOnlyKeys("/docs/", "/docs/team/b");
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 503, 429, 400})
    void shouldKeepAndListAPageThatFails(int status) {
        routes.put("/docs/a", status(status));

        assertThat(rig.sync(true).failures().get(url("/docs/a"))).contains("answered " + status);
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
        assertThat(pages()).isEqualTo(first);

        page("/docs/a", "first", "team/c");
        assertThat(rig.sync(false).failures()).isEmpty();
        assertThat(rig.writes()).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 403, 503, 302, 200})
    void shouldDeleteNothingWhenEveryPageFailsAlike(int status) {
        robots("User-agent: *\nDisallow: /docs/team/c\n");
        first.keySet().forEach(path -> routes.put(path, status(status, "Location", "/sign-in")));

        assertThat(rig.sync(true).status().getLastError()).contains("Nothing was deleted");
        assertThat(pages()).isEqualTo(first);
    }

    @Test
    void shouldDeleteNothingWhenMostPagesLeadToAMaintenancePage() {
        first.keySet().forEach(path -> routes.put(path, status(307, "Location", "/docs/down?from=" + path)));
        page("/docs/down?from=/docs/", "Back soon");

        assertThat(rig.sync(true).status().getLastError()).contains("redirect to " + url("/docs/down"));
        assertThat(pages()).containsAllEntriesOf(first);
    }

    @Test
    void shouldDeleteNothingWhenTheSiteVanishesDuringACrawl() {
        routes.put("/docs/a", exchange -> {
            routes.clear();
            status(404).handle(exchange);
        });

        assertThat(rig.sync(true).status().getState()).isEqualTo(SourceState.FAILING);
        assertThat(pages()).isEqualTo(first);
    }

    @Test
    void shouldWaitWhileRobotsCannotBeRead() {
        routes.put("/robots.txt", status(500));
        int before = requested().size();

        assertThat(rig.sync(true).status().getLastError()).contains("robots.txt answered 500");
        assertThat(requested().stream().skip(before)).containsOnly("/robots.txt");
        assertThat(pages()).isEqualTo(first);
    }

    @Test
    void shouldStillDropWhatIsGoneAndSaySoWhenCutShort() {
        routes.remove("/docs/a");
        routes.remove("/docs/team/c");
        settings.put("max-pages", 2);

        assertThat(List.copyOf(start().failures().values()))
                .singleElement()
                .asString()
                .contains("stopped at 2 pages");
        assertThat(pages()).containsOnlyKeys("/docs/", "/docs/team/b");

        settings.put("max-pages", 4);
        assertThat(start().failures()).isEmpty();
        assertThat(pages()).doesNotContainKey("/docs/a").hasSize(2);
    }
}
