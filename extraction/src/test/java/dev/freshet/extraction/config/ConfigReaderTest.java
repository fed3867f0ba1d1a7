package dev.freshet.extraction.config;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.sections;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigReaderTest {
    @Test
    void shouldGiveEachFlagASectionWithItsComment() {
        Content content = read("flags.jsonc", """
                {
                  "version": 3,
                  "flags": {
                    "checkout": {"on": true, "rollout": {"eu": 5}},
                    // Until March
                    "dark": {"on": false},
                    "default": false,
                  },
                  "tenants": [{"name": "acme", "seats": 5}, {"name": "initech"}]
                }""");

        assertThat(content.type()).isEqualTo("config");
        assertThat(sections(content))
                .map(section -> section.replaceAll("(@ \\S+).*", "$1"))
                .containsExactly(
                        "version @ {",
                        "flags > checkout @ \"flags\":",
                        "flags > dark @ //",
                        "flags @ \"default\":",
                        "tenants > acme @ \"tenants\":",
                        "tenants > initech @ {\"name\":");
    }

    @Test
    void shouldDivideMinifiedJsonAndSpellOutItsEscapes() {
        assertThat(sections(read("a.json", "{\"a\":\"K\\u00f6ln \\u0022\\\\u00f6\",\"b\":2}")))
                .containsExactly("a @ {\"a\":\"Köln \\u0022\\\\u00f6\",\"b\":2}", "b @ \"b\":2}");
    }

    @Test
    void shouldDivideAFileThatWasPastedWithItsFence() {
        assertThat(sections(read("a.json", "```json\n{\"a\": 1,\n\"b\": 2}\n```\n")))
                .containsExactly("a @ ```json", "b @ \"b\": 2}");
    }

    @Test
    void shouldNameYamlDocumentsByTheirResource() {
        assertThat(sections(read("a.yaml", """
                kind: Service
                metadata: {name: "web 🎉"}
                ---
                kind: Deployment
                metadata:
                  name: web
                """)))
                .containsExactly("Service web 🎉 @ kind: Service", "Deployment web @ ---");
    }

    @Test
    void shouldPlaceYamlKeysAfterCharactersOfTwoUnits() {
        assertThat(sections(read("a.yml", "a: 🎉🎉🎉\n# Why\nb:\n  c: {d: 1}\n  e:\n    f: 2\n")))
                .containsExactly("a @ a: 🎉🎉🎉", "b > c @ # Why", "b > e @ e:");
    }

    @Test
    void shouldFindTheTopKeysOfATemplate() {
        assertThat(sections(read("a.yaml", "a:\n{{- if .X }}\n\tb: 1\n{{- end }}\nc: 2\n")))
                .containsExactly("a @ a:", "c @ c: 2");
    }

    @Test
    void shouldNestPropertiesByDotsAndSections() {
        assertThat(sections(read("a.properties", "db.url=x\\\n  y=z\ndb.user=u\n# Mail\nmail.smtp.host=h\n")))
                .containsExactly("db @ db.url=x\\", "mail > smtp @ # Mail");
        assertThat(sections(read("a.toml", "[db]\nurl = 'x'\n[[users]]\nname = \"ann\"\n")))
                .containsExactly("db @ [db]", "users > ann @ [[users]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.json", "a.yaml"})
    void shouldIndexWhatDoesNotParseAsText(String name) {
        for (String text : List.of("{\"a\": [1, ", "[".repeat(50_000))) {
            assertThat(read(name, text).text()).isEqualTo(text);
        }
    }
}
