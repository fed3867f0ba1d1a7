package dev.freshet.models;

import static dev.freshet.schemas.Vectors.dot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class BuiltinEmbedderTest {
    private static final Embedder MODEL = Embedders.open(Specs.builtin(), EmbedderOptions.DEFAULTS);
    private static final String LEAVE = "Employees get twenty days of paid leave a year.";
    private static final String BROKER = "Restart the broker after you change its listeners.";

    @AfterAll
    static void close() {
        MODEL.close();
    }

    @Test
    void shouldPlaceAQuestionNearItsAnswer() {
        List<float[]> passages = MODEL.embedPassages(List.of(LEAVE, BROKER));
        float[] query = MODEL.embedQuery("How much vacation do I have?");

        assertThat(query).hasSize(384);
        assertThat(dot(query, query)).isCloseTo(1, within(1e-4f));
        assertThat(dot(query, passages.get(0))).isGreaterThan(dot(query, passages.get(1)));
    }

    @Test
    void shouldGiveAPassageTheSameVectorInAnyCompany() {
        assertThat(MODEL.embedPassages(List.of(BROKER, LEAVE)).get(1)).isEqualTo(vectorOf(LEAVE));
    }

    @Test
    void shouldPrefixQueriesWithTheModelsInstruction() {
        assertThat(MODEL.embedQuery(LEAVE))
                .isEqualTo(vectorOf("Represent this sentence for searching relevant passages: " + LEAVE));
    }

    @Test
    void shouldReadAPassageToItsLastTokenAndRejectALongerOne() {
        String start = "word ".repeat(509);

        assertThat(vectorOf(start + "cat")).isNotEqualTo(vectorOf(start + "dog"));
        EmbeddingException failure = catchThrowableOfType(EmbeddingException.class, () -> vectorOf(start + "cat dog"));
        assertThat(failure.kind()).isEqualTo(Kind.REJECTED);
        assertThat(failure).hasMessage("The passage has 511 tokens; the built-in model takes 510");
    }

    @Test
    void shouldCutALongQuery() {
        assertThat(MODEL.embedQuery("word ".repeat(100_000))).isEqualTo(MODEL.embedQuery("word ".repeat(600)));
    }

    @Test
    void shouldFailCallsCleanlyWhenClosedUnderThem() {
        Embedder closing = Embedders.open(Specs.builtin(), EmbedderOptions.DEFAULTS);
        AtomicInteger calls = new AtomicInteger();
        List<CompletableFuture<EmbeddingException>> workers = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> catchThrowableOfType(EmbeddingException.class, () -> {
                            while (true) {
                                closing.embedPassages(List.of(LEAVE));
                                calls.incrementAndGet();
                            }
                        }),
                        work -> new Thread(work).start()))
                .limit(3)
                .toList();
        await().until(() -> calls.get() > 3);

        closing.close();
        closing.close();

        assertThat(workers)
                .allSatisfy(worker -> assertThat(worker.join().kind()).isEqualTo(Kind.UNAVAILABLE));
    }

    @Test
    void shouldNameTheSettingThatCannotWork() {
        assertRefused(EmbeddingSpec.newBuilder(Specs.builtin()).setProvider("cohere"), "embedding.provider");
        assertRefused(EmbeddingSpec.newBuilder(Specs.builtin()).setModel("minilm"), "embedding.model");
        assertRefused(EmbeddingSpec.newBuilder(Specs.builtin()).setDimensions(128), "embedding.dimensions");
    }

    private static void assertRefused(EmbeddingSpec.Builder spec, String setting) {
        assertThatThrownBy(() -> Embedders.open(spec.build(), EmbedderOptions.DEFAULTS))
                .hasMessageContaining(setting);
    }

    private static float[] vectorOf(String passage) {
        return MODEL.embedPassages(List.of(passage)).get(0);
    }
}
