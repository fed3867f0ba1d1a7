package dev.freshet.chunker.split;

import static dev.freshet.chunker.split.Fixtures.STRUCTURE;
import static dev.freshet.chunker.split.Fixtures.TOKENS;
import static dev.freshet.chunker.split.Fixtures.assertSound;
import static dev.freshet.chunker.split.Fixtures.document;
import static dev.freshet.chunker.split.Fixtures.spec;
import static dev.freshet.chunker.split.Fixtures.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.freshet.models.Embedders;
import dev.freshet.models.TokenCounter;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkerPropertiesTest {
    private static final TokenCounter BYTE_PAIRS =
            TokenCounters.of(EmbeddingSpec.newBuilder(Fixtures.model(Embedders.OPENAI, "other"))
                    .setTokenizer("cl100k_base")
                    .build());

    @ParameterizedTest
    @CsvSource({"structure, 0, 150, 25", "recursive, 20, 50, 25", "fixed, 47, 50, 25", "semantic, 0, 6, 5"})
    void shouldKeepAllTextWithinTheLimitAndRepeatItself(String strategy, int overlap, int seeds, int blocks) {
        for (int seed = 0; seed < seeds; seed++) {
            Document document = new RandomText(seed).document(blocks);
            int size = List.of(48, 100, 256).get(seed % 3);
            // A model of unknown limit, so that not even a table may exceed the size.
            TokenCounter tokens = seed % 2 == 0 ? Fixtures.UNKNOWN_MODEL : BYTE_PAIRS;

            List<Passage> passages =
                    Chunkers.create(spec(strategy, size, overlap), tokens).split(document);

            assertSound(document, passages, tokens, size);
            assertThat(Chunkers.create(spec(strategy, size, overlap), tokens).split(document))
                    .isEqualTo(passages);
        }
    }

    @Test
    void shouldStayWithinTheModelWhenBlocksStayWhole() {
        for (int seed = 0; seed < 40; seed++) {
            Document document = new RandomText(seed).document(150);

            assertSound(document, STRUCTURE.split(document), TOKENS, 500);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"structure", "recursive", "fixed"})
    void shouldFitATokenizerWhosePartsDoNotAddUp(String strategy) {
        TokenCounter superadditive = text -> text.length() * text.length() / 400;
        Document document = document("Handbook", times(20, i -> new RandomText(i).paragraph()));

        assertSound(
                document, Chunkers.create(spec(strategy, 64, 0), superadditive).split(document), superadditive, 64);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paragraphs", "sentences", "words", "rows"})
    void shouldChangeOnlyPassagesNearAnEdit(String shape) {
        RandomText words = new RandomText(7);
        String text = switch (shape) {
            case "paragraphs" -> times(200, i -> words.paragraph());
            case "sentences" -> times(600, i -> words.sentence());
            case "words" -> times(600, i -> words.sentence().replace(".", ""));
            default ->
                "| A | B |\n|---|---|\n" + times(600, i -> "| " + "same ".repeat(8) + "| " + words.sentence() + "|\n");
        };
        Set<String> before =
                STRUCTURE.split(document(text)).stream().map(Passage::text).collect(Collectors.toSet());
        Random random = new Random(7);
        int changed = 0;
        int edits = 30;
        for (int i = 0; i < edits; i++) {
            int at = text.indexOf(" ", 30 + random.nextInt(text.length() - 300));
            String edited = text.substring(0, at) + " newly added".repeat(1 + random.nextInt(20)) + text.substring(at);

            List<Passage> fresh = STRUCTURE.split(document(edited)).stream()
                    .filter(passage -> !before.contains(passage.text()))
                    .toList();

            assertThat(fresh).isNotEmpty().allMatch(passage -> Math.abs(passage.start() - at) < 5000);
            changed += fresh.size();
        }
        assertThat(changed).isLessThan(3 * edits);
    }

    static Stream<Named<Document>> hostileShapes() {
        return Stream.of(
                named("deep quotes", document(">".repeat(10_000) + " text")),
                named("deep lists", document("- ".repeat(10_000) + "text")),
                named("deep emphasis in a heading", document("# " + "*_[".repeat(10_000) + "a" + "]_*".repeat(10_000))),
                named("one word", document("x".repeat(200_000))),
                named("white space", document("a" + " ".repeat(100_000) + "b" + "\n".repeat(100_000) + "c")),
                named("text that has no tokens", document("\u200b ".repeat(50_000))),
                named("only headings", document("# a\n".repeat(20_000))),
                named(
                        "long headings",
                        document(times(6, i -> "#".repeat(i + 1) + " a" + "😀".repeat(900) + "\ntext\n"))),
                named("a huge title", document("!".repeat(2048), "Some text. ".repeat(500))),
                named(
                        "a huge header",
                        document("|a".repeat(3000) + "|\n" + "|-".repeat(3000) + "|\n" + "|b\n".repeat(9000))));
    }

    @ParameterizedTest
    @MethodSource("hostileShapes")
    void shouldSplitHostileShapes(Document document) {
        for (String strategy : List.of("structure", "recursive", "fixed")) {
            assertSound(
                    document, Chunkers.create(spec(strategy, 256, 0), TOKENS).split(document), TOKENS, 256);
        }
    }
}
