package dev.freshet.models.rerank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.models.LoopbackServer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CohereRerankerTest {
    private static final List<String> PASSAGES = List.of("payroll", "b");

    private final LoopbackServer server = new LoopbackServer();
    private final Reranker reranker = open("/v2", Duration.ofSeconds(30));

    @AfterEach
    void stop() {
        reranker.close();
        server.close();
    }

    @Test
    void shouldGiveScoresInThePassagesOrder() {
        try (FakeRerankServer fake = new FakeRerankServer();
                Reranker client = Rerankers.open(
                        new RerankSpec.Cohere(fake.baseUrl(), "fake", null, 30, Duration.ofSeconds(30)))) {
            fake.failWith(429);
            assertFails(client, "answered 429");

            fake.scoreWith((query, document) -> (double) query.length() / document.length());
            assertThat(client.score("q", List.of("four", "1", "to"))).containsExactly(0.25, 1, 0.5);
            assertThat(fake.documentsSeen()).containsExactly("payroll", "b", "four", "1", "to");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/v2", "/v2/", "/v2/rerank"})
    void shouldSendOnlyWhatAllLookAlikesAccept(String path) {
        server.answer(200, "{\"results\":[{\"index\":0,\"relevance_score\":1}]}");

        try (Reranker client = open(path, Duration.ofSeconds(30))) {
            client.score("q", List.of("a"));
        }

        assertThat(server.lastRequest().uri()).hasPath("/v2/rerank");
        assertThat(server.lastRequest().header("Authorization")).isEqualTo("Bearer s3cret");
        assertThat(server.lastRequest().body()).isEqualTo("{\"model\":\"m\",\"query\":\"q\",\"documents\":[\"a\"]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"data":[{"index":1,"relevance_score":0.9},{"index":0,"relevance_score":0.2}]}   | 0.2 | 0.9
            [{"index":1,"score":0.9},{"index":0,"score":0.2}]                                | 0.2 | 0.9
            {"results":[{"index":1,"relevance_score":0},{"index":0,"relevance_score":-2.2}]} | 0.1 | 0.5
            """)
    void shouldReadLookAlikesAndSquashLogits(String response, double first, double second) {
        server.answer(200, response);

        assertThat(reranker.score("q", PASSAGES)).containsExactly(new double[] {first, second}, within(0.001));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [{"index":0,"score":1},{"index":0,"score":1}]    | repeated or unknown index, 0
            [{"index":0,"score":1},{"index":2,"score":1}]    | repeated or unknown index, 2
            [{"index":0,"score":1},{"index":-1,"score":1}]   | repeated or unknown index, -1
            [{"index":0,"score":1}]                          | 1 scores for 2 passages
            [{"index":0,"score":1},{"index":1,"score":null}] | format
            [{"index":1,"score":1},{"score":1}]              | format
            {"echo":"payroll"}                               | format
            payroll                                          | format
            """)
    void shouldRefuseAnAnswerThatDoesNotFit(String response, String problem) {
        server.answer(200, response);

        assertFails(reranker, problem);
    }

    @Test
    void shouldGiveUpOnASilentServer() {
        server.neverAnswer();

        try (Reranker impatient = open("/v2", Duration.ofMillis(200))) {
            assertFails(impatient, "within 200 ms");
        }
    }

    @Test
    void shouldMakeNoCallWithoutPassages() {
        assertThat(reranker.score("q", List.of())).isEmpty();
        assertThat(server.requests()).isEmpty();
    }

    private Reranker open(String path, Duration timeout) {
        return Rerankers.open(new RerankSpec.Cohere(server.url() + path, "m", "s3cret", 30, timeout));
    }

    private static void assertFails(Reranker reranker, String problem) {
        assertThatThrownBy(() -> reranker.score("q", PASSAGES))
                .isInstanceOf(RerankException.class)
                .hasMessageContaining(problem)
                .hasMessageNotContainingAny("payroll", "s3cret")
                .hasNoCause();
    }
}
