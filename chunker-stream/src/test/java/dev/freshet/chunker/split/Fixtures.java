package dev.freshet.chunker.split;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.models.Embedders;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.models.TokenCounter;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.avro.ChunkerSpec;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

final class Fixtures {
    static final EmbeddingSpec BUILTIN = model(Embedders.BUILTIN, Embedders.BUILTIN_MODEL);
    static final TokenCounter TOKENS = TokenCounters.of(BUILTIN);
    static final TokenCounter UNKNOWN_MODEL = TokenCounters.of(model(Embedders.OPENAI, "other"));
    static final Chunker STRUCTURE = Chunkers.create(Chunkers.DEFAULTS, TOKENS);

    private Fixtures() {}

    static EmbeddingSpec model(String provider, String name) {
        return EmbeddingSpec.newBuilder().setProvider(provider).setModel(name).build();
    }

    static ChunkerSpec spec(String strategy, int maxTokens, int overlapTokens) {
        return new ChunkerSpec(Chunkers.VERSION, strategy, maxTokens, overlapTokens);
    }

    static Document document(String text) {
        return document("", text);
    }

    static Document document(String title, String text) {
        DocumentInfo info = DocumentInfo.newBuilder()
                .setWorkspace("default")
                .setSource("push")
                .setId("page")
                .setTitle(title)
                .setAccessList("everyone")
                .build();
        return Document.newBuilder().setInfo(info).setText(text).build();
    }

    static String times(int count, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
    }

    /** Checks what {@link Chunker} promises of every strategy. */
    static void assertSound(Document document, List<Passage> passages, TokenCounter tokens, int maxTokens) {
        String text = document.getText();
        int covered = 0;
        int lastStart = -1;
        for (Passage passage : passages) {
            assertThat(passage.start()).isGreaterThan(lastStart);
            assertThat(text.substring(Math.min(covered, passage.start()), passage.start())
                            .strip())
                    .as("dropped text")
                    .isEmpty();
            assertThat(passage.text()).endsWith(text.substring(passage.start(), passage.end()));
            assertThat(passage.text().length()).isBetween(1, Chunks.MAX_CHARS);
            String path = String.join("", passage.section());
            assertThat(path.length()).isLessThanOrEqualTo(Chunks.MAX_SECTION_CHARS);
            assertThat((path + " " + passage.text())
                            .codePoints()
                            .anyMatch(c -> Character.getType(c) == Character.SURROGATE))
                    .as("half a surrogate pair")
                    .isFalse();
            assertThat(tokens.count(
                            EmbeddingInput.of(document.getInfo().getTitle(), passage.section(), passage.text())))
                    .isLessThanOrEqualTo(maxTokens);
            lastStart = passage.start();
            covered = Math.max(covered, passage.end());
        }
        assertThat(text.substring(covered).strip()).as("dropped text").isEmpty();
    }
}
