package dev.freshet.app.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.models.aws.AwsAccess;
import dev.freshet.models.chat.ChatSpec;
import dev.freshet.models.rerank.RerankSpec;
import dev.freshet.schemas.avro.Generation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSettingsTest {
    private static final Map<String, String> ENVIRONMENT = Map.of("KEY", "s3cret");

    @TempDir
    Path folder;

    @Test
    void shouldHaveOnlyTheBuiltInRerankerUnlessOthersAreNamed() throws IOException {
        assertThat(read("chat: { provider: '${UNSET:-}', model: '', region: '' }"))
                .isEqualTo(new ModelSettings(
                        Optional.empty(), Optional.of(new RerankSpec.Builtin(16, Duration.ofSeconds(10)))));
        assertThat(read("rerank: { provider: none }").rerank()).isEmpty();
    }

    @Test
    void shouldTakeALocalModelForAFolderIfThereIsOneAndElseForANameOnTheHub() throws IOException {
        String yaml = "rerank: { provider: local, model: acme/ranker }";
        assertThat(read(yaml).rerank()).contains(new RerankSpec.Local("acme/ranker", 512, 16, Duration.ofSeconds(10)));

        Path copy = Files.createDirectories(folder.resolve("acme/ranker"));
        assertThat(read(yaml).rerank())
                .contains(new RerankSpec.Local(copy.toString(), 512, 16, Duration.ofSeconds(10)));
    }

    @Test
    void shouldKeepItsDefaultsAndHideItsKeys() throws IOException {
        ModelSettings settings = read("""
                chat: { provider: openai, base-url: "http://llm.example.com/v1", model: m, api-key: "${KEY}" }
                rerank: { provider: cohere, base-url: "http://rank.example.com/v2", model: r, api-key: "${KEY}" }
                """);

        assertThat(settings.chat())
                .contains(new ChatSpec(
                        "openai",
                        "http://llm.example.com/v1",
                        "m",
                        "s3cret",
                        null,
                        null,
                        AwsAccess.AMBIENT,
                        1024,
                        null,
                        Duration.ofMinutes(3),
                        Duration.ofMinutes(1)));
        assertThat(settings.rerank())
                .contains(
                        new RerankSpec.Cohere("http://rank.example.com/v2", "r", "s3cret", 30, Duration.ofSeconds(3)));
        assertThat(settings.toString()).doesNotContain("s3cret");
    }

    @Test
    void shouldReadBedrockAndALocalReranker() throws IOException {
        ModelSettings settings = read("""
                chat: { provider: bedrock, model: m, region: eu-west-1, access-key-id: id, secret-access-key: "${KEY}",
                        max-tokens: 50, temperature: 0.2, timeout: 20s, token-timeout: 5s }
                rerank: { provider: onnx, path: ./ranker, candidates: 12 }
                """);

        AwsAccess keys = new AwsAccess("id", "s3cret", null, null, false);
        assertThat(settings.chat())
                .contains(new ChatSpec(
                        "bedrock",
                        null,
                        "m",
                        null,
                        null,
                        "eu-west-1",
                        keys,
                        50,
                        0.2,
                        Duration.ofSeconds(20),
                        Duration.ofSeconds(5)));
        assertThat(settings.rerank())
                .contains(new RerankSpec.Onnx(folder.resolve("ranker"), 512, 12, Duration.ofSeconds(10)));
        assertThat(keys.toString()).doesNotContain("s3cret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            chat: { model: m }                                               | 'chat.provider' is required
            chat: { provider: openai, model: m }                             | 'chat.base-url' is required
            chat: { provider: anthropic, base-url: "http://a", model: m }    | 'chat.api-key' is required
            chat: { provider: openai, region: eu-west-1 }                    | only with 'provider: bedrock'
            chat: { provider: bedrock, model: m, api-version: v1 }           | only with 'provider: openai'
            chat: { provider: bedrock, model: m, access-key-id: id }         | 'chat.secret-access-key' is required
            chat: { provider: bedrock, model: m, temperature: NaN }          | a number from 0 to 2
            chat: { provider: bedrock, model: m, temperature: 2.5 }          | a number from 0 to 2
            chat: { provider: bedrock, model: m, timeout: 999999d }          | at most 1h
            chat: { provider: bedrock, model: m, max-token: 5 }              | chat.max-tokens
            rerank: { path: ./ranker }                                       | 'rerank.provider' is required
            rerank: { provider: onnx }                                       | 'rerank.path' is required
            rerank: { provider: onnx, path: a, model: m }                    | only with 'provider: cohere'
            rerank: { provider: onnx, path: a, candidates: 0 }               | from 1 to 200
            """)
    void shouldNameTheSettingThatIsWrong(String yaml, String problem) {
        assertThatThrownBy(() -> read(yaml)).isInstanceOf(ConfigException.class).hasMessageContaining(problem);
    }

    @Test
    void shouldMoveBedrockEmbeddingsToAnotherRegionWithoutARebuild() throws IOException {
        Generation before = recipe(bedrock("eu-west-1")).toGeneration(1, 1);
        GenerationSettings moved = recipe(bedrock("us-east-2"));

        assertThat(moved.differencesFrom(before)).isEmpty();
        assertThat(moved.readdress(before).getEmbedding().getRegion()).isEqualTo("us-east-2");
    }

    @Test
    void shouldGiveAnOlderBedrockModelItsOwnKey() throws IOException {
        Generation before = recipe(bedrock("eu-west-1")).toGeneration(1, 1);

        GenerationSettings builtin = recipe("embedding: { provider: builtin }");

        assertThat(before.toString()).doesNotContain("s3cret");
        assertThat(builtin.optionsFor(before.getEmbedding()).apiKey()).isEqualTo("s3cret");
    }

    private static String bedrock(String region) {
        return "embedding: { provider: bedrock, model: cohere.embed-english-v3, api-key: '${KEY}', region: %s }"
                .formatted(region);
    }

    private GenerationSettings recipe(String yaml) throws IOException {
        Section root = load(yaml);
        GenerationSettings recipe = GenerationSettings.read(root, ENVIRONMENT);
        root.rejectUnknownKeys();
        return recipe;
    }

    private ModelSettings read(String yaml) throws IOException {
        Section root = load(yaml);
        ModelSettings settings = ModelSettings.from(root);
        root.rejectUnknownKeys();
        return settings;
    }

    private Section load(String yaml) throws IOException {
        return Section.load(Files.writeString(folder.resolve("freshet.yaml"), yaml), ENVIRONMENT);
    }
}
