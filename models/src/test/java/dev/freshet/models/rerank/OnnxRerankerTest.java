package dev.freshet.models.rerank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OnnxRerankerTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"model.onnx,1", "onnx/model.onnx,2"})
    void shouldScoreEachPairFromOneOrTwoLogits(String file, int logits) throws IOException {
        TinyCrossEncoder.write(folder, file, logits, false);

        assertLogits(usualSpec(folder), "good", List.of("bad bad", "good", "", "x\0\ud800"), -1, 2, 1, 1);
    }

    @Test
    void shouldTellAModelThatAsksWhichTokensAreThePassages() throws IOException {
        TinyCrossEncoder.write(folder, "model.onnx", 1, true);

        assertLogits(usualSpec(folder), "a long question", List.of("x", "x y z"), 0.5, 1);
    }

    @Test
    void shouldCutTheLongerTextOfAPair() throws IOException {
        TinyCrossEncoder.write(folder, "model.onnx", 1, false);
        RerankSpec tenTokens = new RerankSpec.Onnx(folder, 10, 30, Duration.ofSeconds(30));

        assertLogits(tenTokens, "bad bad", List.of("good ".repeat(100_000)), 3);
        assertLogits(tenTokens, "bad ".repeat(100_000), List.of("good"), -5);
    }

    @Test
    void shouldFailWhenOutOfTimeOrClosed() throws IOException {
        TinyCrossEncoder.write(folder, "model.onnx", 1, false);
        try (Reranker hurried = Rerankers.open(new RerankSpec.Onnx(folder, 10, 30, Duration.ofNanos(1)))) {
            assertThatThrownBy(() -> hurried.score("q", Collections.nCopies(30, "good")))
                    .isInstanceOf(RerankException.class)
                    .hasMessageContaining("rerank.candidates");
        }

        Reranker closed = Rerankers.open(usualSpec(folder));
        closed.close();
        assertThatThrownBy(() -> closed.score("q", List.of("good"))).isInstanceOf(RerankException.class);
    }

    @Test
    void shouldSayWhatIsWrongWithAFolder() throws IOException {
        assertRefused(folder.resolve("absent"), "not a folder");
        assertRefused(folder, "neither model.onnx nor onnx/model.onnx");

        TinyCrossEncoder.write(folder, "model.onnx", 3, false);
        assertRefused(folder, "not one or two logits");

        Files.writeString(folder.resolve("model.onnx"), "version https://git-lfs.github.com/spec/v1");
        assertRefused(folder, "cannot load " + folder.resolve("model.onnx"));

        Files.writeString(folder.resolve("tokenizer.json"), "{");
        assertRefused(folder, "cannot load " + folder.resolve("tokenizer.json"));

        Files.delete(folder.resolve("tokenizer.json"));
        assertRefused(folder, "neither tokenizer.json");
    }

    private static void assertLogits(RerankSpec spec, String query, List<String> passages, double... logits) {
        try (Reranker reranker = Rerankers.open(spec)) {
            double[] found = Arrays.stream(reranker.score(query, passages))
                    .map(score -> Math.log(score / (1 - score)))
                    .toArray();
            assertThat(found).containsExactly(logits, within(1e-6));
        }
    }

    private static void assertRefused(Path folder, String problem) {
        assertThatThrownBy(() -> Rerankers.open(usualSpec(folder)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'rerank.path'", problem);
    }

    private static RerankSpec usualSpec(Path folder) {
        return new RerankSpec.Onnx(folder, RerankSpec.Onnx.MAX_TOKENS, 30, Duration.ofSeconds(30));
    }
}
