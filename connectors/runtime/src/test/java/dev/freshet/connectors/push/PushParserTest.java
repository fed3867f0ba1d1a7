package dev.freshet.connectors.push;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.connectors.sync.Publication;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.TooLargeException;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Syntax;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PushParserTest {
    private static final Instant NOW = Instant.parse("2025-06-01T00:00:00Z");

    @Test
    void shouldReadEveryField() {
        Publication pushed = parse("""
                {"id": "a", "text": "t", "title": "T", "url": "https://example.com/a", "type": "runbook", "format": "code",
                 "authors": ["Ada"], "readers": ["user:Ada@Example.com"], "updatedAt": "2025-03-01T10:00:00+01:00",
                 "createdAt": "2024-01-01", "archived": true, "metadata": {"n": 3, "tags": ["x", true], "on": {"call": "ops"}, "no": null}}""");

        assertThat(pushed.document().getSyntax()).isEqualTo(Syntax.CODE);
        assertThat(pushed.document().getInfo())
                .isEqualTo(new DocumentInfo(
                        "default",
                        "push",
                        "a",
                        "runbook",
                        "T",
                        "https://example.com/a",
                        List.of("Ada"),
                        Instant.parse("2024-01-01T00:00:00Z"),
                        Instant.parse("2025-03-01T09:00:00Z"),
                        true,
                        Map.of("n", List.of("3"), "tags", List.of("x", "true"), "on.call", List.of("ops")),
                        Readers.anyOf(List.of("user:ada@example.com")).id()));
    }

    @Test
    void shouldDefaultToEveryoneButTakeAnEmptyListForNobody() {
        assertThat(parse("\uFEFF{\"id\": \"a\", \"text\": \"\"}").readers()).isEqualTo(Readers.everyone());
        assertThat(parse("{\"id\": \"a\", \"text\": \"\", \"readers\": []}").readers())
                .isEqualTo(Readers.nobody());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"text": "t"}                                      | 'id' is required
            {"id": "", "text": "t"}                            | 'id' must not be empty
            {"id": 7, "text": "t"}                             | 'id' must be a string
            {"id": "a"}                                        | 'text' is required
            {"id": "a", "text": "t", "readers": ["ada"]}       | 'readers' has the unknown form 'ada'
            {"id": "a", "text": "t", "readers": "everyone"}    | 'readers' must be a list
            {"id": "a", "text": "t", "readers": null}          | 'readers' must be a list
            {"id": "a", "text": "t", "reader": []}             | did you mean 'readers'?
            {"id": "a", "text": "t", "readers": [], "readers": ["everyone"]} | Duplicate
            {"id": "a", "text": "t", "updatedAt": "yesterday"} | 'updatedAt' must be a date
            {"id": "a", "text": "t", "updatedAt": "2025-13-01"} | 'updatedAt' must be a date
            {"id": "a", "text": "t", "metadata": []}           | 'metadata' must be an object
            {"id": "a", "text": "t                             | Malformed JSON
            {"id": "a", "text": "t"} {"id": "b"}               | Malformed JSON
            [{"id": "a", "text": "t"}]                         | must be one object
            {"metadata": [[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]} | nests deeper than 16
            """)
    void shouldNameWhatIsWrong(String json, String complaint) {
        assertThatThrownBy(() -> parse(json))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void shouldMeasureTextInBytes() {
        String json = "{\"id\": \"a\", \"text\": \"" + "é".repeat(Limits.TEXT_BYTES / 2 + 1) + "\"}";

        assertThatThrownBy(() -> parse(json))
                .isInstanceOf(TooLargeException.class)
                .hasMessage("'text' is 20971522 bytes; the limit is 20971520");
    }

    private static Publication parse(String json) {
        return PushParser.parse(new SourceKey("default", "push"), json.getBytes(UTF_8), NOW);
    }
}
