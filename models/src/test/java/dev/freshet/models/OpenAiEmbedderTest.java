package dev.freshet.models;

import static dev.freshet.schemas.Vectors.dot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenAiEmbedderTest {
    private static final String KEY = "sk-secret";
    private static final EmbedderOptions OPTIONS = new EmbedderOptions(KEY, 2, null, Duration.ofMinutes(1));

    private final FakeEmbeddingServer server = new FakeEmbeddingServer(64);
    private final Embedder embedder = Embedders.open(server.spec(), OPTIONS);

    @AfterEach
    void close() {
        embedder.close();
        server.close();
    }

    @Test
    void shouldSendBatchesAndNothingElse() {
        List<float[]> vectors = embedder.embedPassages(List.of("red apple", "green apple", "kafka broker"));

        assertThat(server.requests()).containsExactly(List.of("red apple", "green apple"), List.of("kafka broker"));
        assertThat(server.lastAuthorization()).isEqualTo("Bearer " + KEY);
        assertThat(server.lastHeader("Upgrade")).isNull();
        assertThat(dot(vectors.get(0), vectors.get(1))).isGreaterThan(dot(vectors.get(0), vectors.get(2)));
    }

    @Test
    void shouldApplyPrefixesAndRequestedDimensions() {
        EmbeddingSpec spec = EmbeddingSpec.newBuilder(server.spec())
                .setQueryPrefix("query: ")
                .setPassagePrefix("passage: ")
                .setDimensions(3072)
                .build();
        try (Embedder prefixed = Embedders.open(spec, EmbedderOptions.DEFAULTS)) {
            assertThat(prefixed.embedPassages(List.of("a")).get(0)).hasSize(3072);
            prefixed.embedQuery("b".repeat(9000));

            assertThat(server.inputs()).containsExactly("passage: a", "query: " + "b".repeat(1500));
            assertThat(server.lastAuthorization()).isNull();
            assertThat(prefixed.id()).isEqualTo("openai/fake-64@3072");
        }
    }

    @Test
    void shouldMatchByIndexAndNormalise() {
        reply("{'data':[{'index':1,'embedding':[0,2]},{'index':0,'embedding':[3,4]}]}");

        assertThat(embedder.embedPassages(List.of("a", "b")))
                .containsExactly(new float[] {0.6f, 0.8f}, new float[] {0, 1});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'data':[]}                                | MISCONFIGURED | 0 vectors for 1 texts
            {'data':[{'index':1,'embedding':[1]}]}     | MISCONFIGURED | unknown index
            {'data':[{'embedding':[]}]}                | MISCONFIGURED | 0 dimensions
            {'data':[null]}                            | MISCONFIGURED | OpenAI's format
            {'error':'sk-secret'}                      | MISCONFIGURED | OpenAI's format
            <html>sk-secret</html>                     | MISCONFIGURED | OpenAI's format
            {'data':[{'embedding':[0,0]}]}             | REJECTED      | zeros
            {'data':[{'embedding':[1,NaN]}]}           | REJECTED      | NaN
            {'data':[{'embedding':[1,null]}]}          | REJECTED      | NaN
            {'data':[{'embedding':[1,1e99]}]}          | REJECTED      | infinity
            """)
    void shouldRefuseAnUnusableAnswer(String body, Kind kind, String cause) {
        reply(body);

        assertFails(kind, cause);
    }

    @Test
    void shouldRefuseTooManyDimensionsAndAChangeOfThem() {
        reply("{'data':[{'embedding':" + Collections.nCopies(4097, 1) + "}]}");
        assertFails(Kind.MISCONFIGURED, "4097 dimensions");

        embedder.embedQuery("learn the dimension");
        reply("{'data':[{'embedding':[1,2]}]}");
        assertFails(Kind.MISCONFIGURED, "2 dimensions instead of 64");
    }

    @Test
    void shouldStopReadingAnOversizedAnswer() {
        reply(" ".repeat(3 << 20));

        assertFails(Kind.MISCONFIGURED, "sent over");
    }

    @Test
    void shouldReportRetryAfterAndNotRetry() {
        server.failNext(1, 429, Duration.ofSeconds(3));

        assertThat(assertFails(Kind.UNAVAILABLE, "429").retryAfter()).hasValue(Duration.ofSeconds(3));
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void shouldNotRepeatWhatTheProviderEchoes() {
        server.replyNext(401, Map.of(), "{\"error\":{\"message\":\"Incorrect API key: " + KEY + "\"}}");
        assertFails(Kind.MISCONFIGURED, "embedding.api-key");

        server.rejectInputsContaining("salaries");
        assertFails(Kind.REJECTED, "400");
    }

    @Test
    void shouldNotFollowARedirect() {
        try (FakeEmbeddingServer elsewhere = new FakeEmbeddingServer(64)) {
            server.replyNext(307, Map.of("Location", elsewhere.baseUrl() + "/embeddings"), "moved");

            assertFails(Kind.MISCONFIGURED, "redirects");
            assertThat(elsewhere.requests()).isEmpty();
        }
    }

    @Test
    void shouldWorkAgainAfterAnOutage() {
        server.stop();
        assertFails(Kind.UNAVAILABLE, "cannot be reached");

        server.start();
        assertThat(embedder.embedQuery("back")).hasSize(64);
    }

    @Test
    void shouldGiveUpOnAQueryWhileAPassageKeepsWaiting() {
        server.stall();
        CompletableFuture<List<float[]>> passage =
                CompletableFuture.supplyAsync(() -> embedder.embedPassages(List.of("patient")));

        assertThatThrownBy(() -> embedder.embedQuery("hurried")).hasMessageContaining("within 2000 ms");
        server.release();
        assertThat(passage.join()).hasSize(1);
    }

    @Test
    void shouldEndRunningCallsWhenClosed() {
        server.stall();
        CompletableFuture<EmbeddingException> call =
                CompletableFuture.supplyAsync(() -> assertFails(Kind.UNAVAILABLE, "endpoint at 127.0.0.1"));
        await().until(() -> !server.inputs().isEmpty());

        embedder.close();

        assertThat(call).succeedsWithin(Duration.ofSeconds(10));
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"localhost:11434", "ftp://127.0.0.1", "http://me:sk-secret@127.0.0.1", "http://a b"})
    void shouldRefuseABadUrlWithoutQuotingIt(String url) {
        EmbeddingSpec spec =
                EmbeddingSpec.newBuilder(server.spec()).setBaseUrl(url).build();

        assertThatThrownBy(() -> Embedders.open(spec, OPTIONS))
                .hasMessageContaining("embedding.base-url")
                .hasMessageNotContaining(KEY);
    }

    @Test
    void shouldNeverShowTheKey() {
        EmbedderOptions broken = new EmbedderOptions(KEY + "\nmore", null, null, Duration.ofSeconds(1));

        assertThat(OPTIONS.toString()).doesNotContain(KEY);
        assertThatThrownBy(() -> Embedders.open(server.spec(), broken))
                .hasMessageContaining("embedding.api-key")
                .hasMessageNotContaining(KEY);
    }

    private void reply(String json) {
        server.replyNext(200, Map.of(), json.replace('\'', '"'));
    }

    private EmbeddingException assertFails(Kind kind, String cause) {
        EmbeddingException failure =
                catchThrowableOfType(EmbeddingException.class, () -> embedder.embedPassages(List.of("our salaries")));
        assertThat(failure)
                .hasMessageContaining(cause)
                .hasMessageNotContainingAny(KEY, "salaries")
                .hasNoCause();
        assertThat(failure.kind()).isEqualTo(kind);
        return failure;
    }
}
