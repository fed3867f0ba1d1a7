package dev.freshet.models;

import static dev.freshet.models.LoopbackServer.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.models.aws.AwsAccess;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BedrockEmbedderTest {
    private static final String TITAN = "amazon.titan-embed-text-v2:0";
    private static final String COHERE = "cohere.embed-english-v3";
    private static final EmbedderOptions OPTIONS = new EmbedderOptions(
            null, 8, null, Duration.ofSeconds(30), new AwsAccess("AKIDEXAMPLE", "s3cret", null, null, false));

    private final LoopbackServer server = new LoopbackServer();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldGiveTitanOneTextACall() throws IOException {
        server.serve((request, exchange) -> {
            float[] vector = new float[request.json().path("dimensions").asInt()];
            vector[request.json().path("inputText").asText().length()] = 5;
            LoopbackServer.send(exchange, 200, json(Map.of("embedding", vector)));
        });

        try (Embedder titan = Embedders.open(spec(TITAN).setDimensions(256).build(), OPTIONS)) {
            List<float[]> vectors = titan.embedPassages(List.of("a", "bb"));

            assertThat(titan.batchSize()).isEqualTo(1);
            assertThat(vectors.get(0)).hasSize(256).startsWith(0, 1, 0);
            assertThat(vectors.get(1)).startsWith(0, 0, 1);
            assertThat(server.lastRequest().uri()).hasPath("/model/" + TITAN + "/invoke");
        }
    }

    @Test
    void shouldTellCohereWhatIsAQueryAndForbidItToCutAPassage() throws IOException {
        try (Embedder cohere = Embedders.open(spec(COHERE).build(), OPTIONS)) {
            server.answer(200, "{\"embeddings\":[[3,4],[0,2]]}");
            assertThat(cohere.embedPassages(List.of("a", "b")))
                    .containsExactly(new float[] {0.6f, 0.8f}, new float[] {0, 1});
            assertThat(server.lastRequest().body())
                    .isEqualTo("{\"texts\":[\"a\",\"b\"],\"input_type\":\"search_document\",\"truncate\":\"NONE\"}");

            server.answer(200, "{\"embeddings\":{\"float\":[[2,0]]}}");
            assertThat(cohere.embedQuery("q")).containsExactly(1, 0);
            assertThat(server.lastRequest().json().path("input_type").asText()).isEqualTo("search_query");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "400,Too many input tokens,REJECTED",
        "400,The provided model identifier is invalid,MISCONFIGURED",
        "400,extraneous key [output_dimension] is not permitted,MISCONFIGURED",
        "403,No access,MISCONFIGURED",
        "307,Moved,MISCONFIGURED",
        "429,Too many requests,UNAVAILABLE",
        "503,Unavailable,UNAVAILABLE"
    })
    void shouldClassifyARefusalWithoutRetrying(int status, String message, Kind kind) {
        server.answer(status, json(Map.of("message", message + ": payroll")));

        assertThat(failure(spec(COHERE)).kind()).isEqualTo(kind);
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void shouldPassOnHowLongToWait() {
        server.serve((request, exchange) -> {
            exchange.getResponseHeaders().set("Retry-After", "7");
            LoopbackServer.send(exchange, 429, "{}");
        });

        assertThat(failure(spec(TITAN)).retryAfter()).contains(Duration.ofSeconds(7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"<html>payroll", "{}", "{\"embeddings\":[[1],[1]]}", "{\"embeddings\":[[]]}"})
    void shouldBlameTheConfigurationForAnotherFormat(String response) {
        server.answer(200, response);

        assertThat(failure(spec(COHERE)).kind()).isEqualTo(Kind.MISCONFIGURED);
    }

    @Test
    void shouldBeUnavailableWhenSilentOrGone() {
        server.neverAnswer();
        try (Embedder titan = Embedders.open(spec(TITAN).build(), OPTIONS)) {
            assertThatThrownBy(() -> titan.embedQuery("q")).hasMessageContaining("within 2000 ms");
        }

        EmbeddingSpec.Builder spec = spec(TITAN);
        server.close();
        assertThat(failure(spec).kind()).isEqualTo(Kind.UNAVAILABLE);
    }

    @Test
    void shouldFailCallsButNotStartUpWhenItCannotSignIn() {
        EmbeddingException failure = failure(spec(TITAN).setRegion("Ireland"));

        assertThat(failure.kind()).isEqualTo(Kind.MISCONFIGURED);
        assertThat(failure).hasMessageContaining("embedding.region");
    }

    @Test
    void shouldRefuseAnUnknownModelOrSize() {
        assertThatThrownBy(() -> Embedders.open(spec("amazon.nova-lite").build(), OPTIONS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("embedding.model");
        assertThatThrownBy(() -> Embedders.open(spec(TITAN).setDimensions(300).build(), OPTIONS))
                .hasMessageContaining("embedding.dimensions");
    }

    private EmbeddingSpec.Builder spec(String model) {
        return EmbeddingSpec.newBuilder()
                .setProvider(Embedders.BEDROCK)
                .setModel(model)
                .setRegion("eu-west-1")
                .setBaseUrl(server.url());
    }

    private static EmbeddingException failure(EmbeddingSpec.Builder spec) {
        try (Embedder embedder = Embedders.open(spec.build(), OPTIONS)) {
            EmbeddingException failure =
                    catchThrowableOfType(EmbeddingException.class, () -> embedder.embedPassages(List.of("payroll")));
            assertThat(failure).hasMessageNotContainingAny("payroll", "s3cret").hasNoCause();
            return failure;
        }
    }
}
