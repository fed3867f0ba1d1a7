package dev.freshet.connectors.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Content;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.DocumentInfo;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads settings only. No repository is opened. */
class AddressTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            https://github.com/o/r.git, a.go, https://github.com/o/r/blob/main/a.go#L{line}-L{lastLine}
            git@github.com:o/r.git, a.md, https://github.com/o/r/blob/main/a.md?plain=1#L{line}-L{lastLine}
            ssh://git@gitlab.example.com:22/g/s/r, a.go, https://gitlab.example.com/g/s/r/-/blob/main/a.go#L{line}-{lastLine}
            https://bitbucket.org/o/r.git/, a.go, https://bitbucket.org/o/r/src/main/a.go#lines-{line}:{lastLine}
            """)
    void shouldLinkToLinesOnTheHostsItKnows(String url, String path, String link) {
        ObjectId id = ObjectId.zeroId();
        GitItemId.File file = new GitItemId.File("main", path, id, 1, new History.LastChange(id, Instant.EPOCH));

        DocumentInfo info = read(url)
                .links()
                .link(new Content("text"), file)
                .toDocument(new SourceKey("default", "test").document(path), Readers.everyone())
                .getInfo();

        assertThat(info.getUrl() + info.getMetadata().get("line-anchor").get(0)).isEqualTo(link);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://hunter2@example.com/r.git",
                "https://example.com/r.git?token=hunter2",
                "ssh://git:hunter2@example.com/r.git",
                "git:hunter2@example.com:r.git",
                "ftp://me:hunter2@example.com/r.git"
            })
    void shouldRefuseASecretInTheAddressWithoutQuotingIt(String url) {
        assertThatThrownBy(() -> read(url))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("'url'")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void shouldRefuseAMistypedPlaceholder() {
        Section settings = Section.of(Map.of("link-template", "https://example.com/{ref}/{path}"), Map.of());

        assertThatThrownBy(() -> GitLinks.NONE.overriddenBy(settings)).hasMessageContaining("{branch}");
    }

    private static Address read(String url) {
        return Address.read(Section.of(Map.of("url", url, "ssh-key", "key"), Map.of()), Path.of("cache"));
    }
}
