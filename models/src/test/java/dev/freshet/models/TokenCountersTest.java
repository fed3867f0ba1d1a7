package dev.freshet.models;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenCountersTest {
    @TempDir
    Path folder;

    @Test
    void shouldGiveTheSameIdsAsHuggingFacesTokenizer() throws IOException {
        TokenizerFile reference = new TokenizerFile(Files.write(folder.resolve("t.json"), BuiltinFiles.tokenizer()));
        List<String> parts = List.of(
                " ",
                " ",
                "\t",
                "\r\n",
                "\u00a0",
                "\u200b",
                "\u2028",
                "\u0085",
                "\0",
                "\ufffd",
                "\u0301",
                "The",
                "unaffable",
                "Crème",
                "İstanbul",
                "ΟΔΟΣ",
                "Straße",
                "Привет",
                "東京都",
                "ひらがなが",
                "한국어",
                "مرحبا",
                "हिन्दी",
                "ภาษาไทย",
                "😀",
                "𠀋",
                "ﬁ",
                "Ａ",
                "$",
                "€",
                "—",
                "“",
                "_",
                "##",
                "3.14",
                "PAY-123",
                "https://example.com/a?b=c",
                "x".repeat(49),
                "q".repeat(51));
        Random random = new Random(1);
        for (int i = 0; i < 3000; i++) {
            StringBuilder built = new StringBuilder();
            random.ints(12, 0, parts.size()).forEach(part -> built.append(parts.get(part)));
            String text = built.toString();

            long[] ids = WordPiece.INSTANCE.encode(text, Integer.MAX_VALUE);

            assertThat(Arrays.copyOfRange(ids, 1, ids.length - 1)).as(text).isEqualTo(reference.ids(text));
            assertThat(WordPiece.INSTANCE.count(text)).isEqualTo(ids.length - 2);
        }
    }

    @Test
    void shouldReadMarkersInATextAsText() {
        assertThat(TokenCounters.of(Specs.builtin()).count("[SEP]")).isEqualTo(3);
        assertThat(TokenCounters.of(Specs.remote("text-embedding-3-small", null))
                        .count("<|endoftext|>"))
                .isGreaterThan(1);
    }

    @Test
    void shouldLeaveRoomForThePassagePrefixInTheModelsLimit() {
        EmbeddingSpec prefixed = EmbeddingSpec.newBuilder(Specs.builtin())
                .setPassagePrefix("passage: ")
                .build();

        assertThat(TokenCounters.of(Specs.builtin()).modelLimit()).hasValue(510);
        assertThat(TokenCounters.of(prefixed).modelLimit()).hasValue(508);
    }

    @Test
    void shouldCountOpenAiModelsInTheirOwnTokensAndEstimateForOthers() {
        String text = "a\n\nb";
        TokenCounter unknown = TokenCounters.of(Specs.remote("nomic-embed-text", null));

        assertThat(TokenCounters.of(Specs.remote("openai/text-embedding-3-large", null))
                        .count(text))
                .isEqualTo(3);
        assertThat(TokenCounters.of(Specs.remote("deployment", "cl100k_base")).count(text))
                .isEqualTo(3);
        assertThat(unknown.count(text)).isEqualTo(2);
        assertThat(unknown.modelLimit()).isEmpty();
    }

    @Test
    void shouldNeitherTruncateNorPadWhateverTheFileAsks() throws IOException {
        String json = new String(BuiltinFiles.tokenizer(), UTF_8)
                .replaceFirst("\"truncation\": ?null", """
                        "truncation": {"direction": "Right", "max_length": 128, "strategy": "LongestFirst", "stride": 0}""")
                .replaceFirst("\"padding\": ?null", """
                        "padding": {"strategy": {"Fixed": 128}, "direction": "Right", "pad_to_multiple_of": null,
                                    "pad_id": 0, "pad_type_id": 0, "pad_token": "[PAD]"}""");
        assertThat(json).contains("LongestFirst", "Fixed");
        Path file = Files.writeString(folder.resolve("tokenizer.json"), json);

        TokenCounter counter = TokenCounters.of(Specs.remote("minilm", file.toString()));

        assertThat(counter.count("two words")).isEqualTo(2);
        assertThat(counter.count("words ".repeat(20_000))).isEqualTo(20_000);
    }

    @Test
    void shouldNameATokenizerThatCannotBeLoaded() throws IOException {
        Path damaged = Files.writeString(folder.resolve("damaged.json"), "{");

        for (String tokenizer : List.of("bert-base-uncased", damaged.toString())) {
            assertThatThrownBy(() -> TokenCounters.of(Specs.remote("model", tokenizer)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("embedding.tokenizer", tokenizer);
        }
    }
}
