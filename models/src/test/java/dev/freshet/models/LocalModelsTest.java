package dev.freshet.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.freshet.models.hub.Hub;
import dev.freshet.models.rerank.BuiltinReranker;
import dev.freshet.models.rerank.RerankSpec;
import dev.freshet.models.rerank.Reranker;
import dev.freshet.models.rerank.Rerankers;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real models, from the hub or its cache. Where neither has them those tests are skipped, except in CI. */
class LocalModelsTest {
    private static final String MINI_LM = "sentence-transformers/all-MiniLM-L6-v2";
    private static final List<String> PASSAGES = List.of(
            "The office is closed on public holidays.",
            "Employees get thirty days of paid vacation a year.",
            "Reset your password in the self-service portal.");

    @TempDir
    Path folder;

    @Test
    void shouldGiveFromSafetensorsTheVectorsOfTheOnnxExport() throws IOException {
        try (Embedder converted = open(MINI_LM);
                Embedder exported = open("Xenova/all-MiniLM-L6-v2")) {
            for (String text :
                    List.of(PASSAGES.get(1), String.join(" ", PASSAGES).repeat(8), "")) {
                assertThat(cosine(converted.embedQuery(text), exported.embedQuery(text)))
                        .isGreaterThan(0.999);
            }
            assertThat(nearest(converted, "How much time off do I have?")).isOne();
            assertThatThrownBy(() -> converted.embedPassages(List.of("word ".repeat(600))))
                    .hasMessageContaining("takes 510");
        }
    }

    @Test
    void shouldGiveE5ItsPrefixesUnlessOthersAreSet() throws IOException {
        EmbeddingSpec e5 = fetched("intfloat/e5-small-v2");
        EmbeddingSpec asQueries =
                EmbeddingSpec.newBuilder(e5).setPassagePrefix("query: ").build();
        try (Embedder own = Embedders.open(e5, EmbedderOptions.DEFAULTS);
                Embedder symmetric = Embedders.open(asQueries, EmbedderOptions.DEFAULTS)) {
            float[] query = own.embedQuery(PASSAGES.get(0));

            assertThat(symmetric.embedPassages(PASSAGES).get(0)).isEqualTo(query);
            assertThat(own.embedPassages(PASSAGES).get(0)).isNotEqualTo(query);
            assertThat(nearest(own, "How much time off do I have?")).isOne();
        }
    }

    @Test
    void shouldFindAcrossLanguagesWithAMultilingualModel() throws IOException {
        String name = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";
        try (Embedder model = open(name)) {
            assertThat(nearest(model, "Wie viele Urlaubstage habe ich?")).isOne();
            assertThat(nearest(model, "パスワードを忘れました")).isEqualTo(2);
            assertThat(model.embedQuery("長い質問 ".repeat(2000))).hasSize(384);
        }
        assertThat(TokenCounters.trainedLimit(spec(name))).isEqualTo(126);
        assertThat(TokenCounters.of(spec(name)).count("パスワード")).isLessThan(4);
    }

    @Test
    void shouldRerankWithTheLogitsOfTheModelsCard() throws IOException {
        requireHub(BuiltinReranker.NAME);
        try (Reranker reranker =
                Rerankers.open(new RerankSpec.Local(BuiltinReranker.NAME, 512, 16, Duration.ofMinutes(1)))) {
            double[] scores = reranker.score(
                    "How many people live in Berlin?",
                    List.of(
                            "Berlin had a population of 3,520,031 registered inhabitants in an area of 891.82 square kilometers.",
                            "Berlin is well known for its museums."));

            assertThat(Arrays.stream(scores)
                            .map(score -> Math.log(score / (1 - score)))
                            .toArray())
                    .containsExactly(new double[] {8.607, -4.320}, within(0.3));
            assertThat(reranker.knowsOnlyEnglish()).isTrue();
        }
        assertRefused(BuiltinReranker.NAME, "not an embedding model");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"model_type": "gpt2"}  | architecture 'gpt2'. That is not supported
            {"model_type": "mpnet"} | not supported from safetensors
            {"model_type": "bert"}  | has no model.safetensors
            {                       | config.json that is not JSON
            """)
    void shouldRefuseWhatItCannotRun(String config, String problem) throws IOException {
        Files.writeString(folder.resolve("config.json"), config);
        Files.write(folder.resolve("tokenizer.json"), BuiltinFiles.tokenizer());

        assertRefused(folder.toString(), problem);
    }

    @Test
    void shouldSayThatACheckpointIsDamaged() throws IOException {
        Files.writeString(folder.resolve("config.json"), "{\"model_type\": \"bert\"}");
        Files.write(folder.resolve("tokenizer.json"), BuiltinFiles.tokenizer());
        Files.writeString(folder.resolve("model.safetensors"), "version https://git-lfs.github.com/spec/v1");

        try (Embedder model = Embedders.open(spec(folder.toString()), EmbedderOptions.DEFAULTS)) {
            assertThatThrownBy(() -> model.embedQuery("any"))
                    .isInstanceOf(EmbeddingException.class)
                    .hasMessageContaining("Git LFS pointer");
        }
    }

    private static void assertRefused(String model, String problem) {
        assertThatThrownBy(() -> Embedders.fetch(spec(model)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'embedding.model'", problem);
    }

    private static Embedder open(String name) throws IOException {
        return Embedders.open(fetched(name), EmbedderOptions.DEFAULTS);
    }

    private static EmbeddingSpec fetched(String name) throws IOException {
        requireHub(name);
        Embedders.fetch(spec(name));
        return spec(name);
    }

    private static void requireHub(String name) throws IOException {
        try {
            Hub.ofEnvironment().model(name).find("config.json");
        } catch (IOException e) {
            if (System.getenv("CI") != null) {
                throw e;
            }
            abort(e.getMessage());
        }
    }

    private static EmbeddingSpec spec(String model) {
        return EmbeddingSpec.newBuilder()
                .setProvider(Embedders.LOCAL)
                .setModel(model)
                .build();
    }

    private static int nearest(Embedder model, String query) {
        float[] asked = model.embedQuery(query);
        List<Double> cosines = model.embedPassages(PASSAGES).stream()
                .map(passage -> cosine(asked, passage))
                .toList();
        return cosines.indexOf(cosines.stream().max(Double::compare).orElseThrow());
    }

    private static double cosine(float[] one, float[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] * other[i])
                .sum();
    }
}
