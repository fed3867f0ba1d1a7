package dev.freshet.models.aws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.freshet.models.LoopbackServer;
import dev.freshet.models.remote.CallFailure;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClient;

/** Refusals are tested by opening alone, which calls nobody. No test allows instance credentials. */
class BedrockTest {
    private static final String ROLE = "arn:aws:iam::123456789012:role/reader";

    private final LoopbackServer bedrock = new LoopbackServer();
    private final LoopbackServer sts = new LoopbackServer();
    private final Map<String, String> variables = new HashMap<>();

    @TempDir
    Path home;

    @BeforeEach
    void start() {
        variables.putAll(Map.of("HOME", home.toString(), "AWS_REGION", "eu-west-1", "AWS_ENDPOINT_URL_STS", sts.url()));
        bedrock.answer(200, "{}");
    }

    @AfterEach
    void stop() {
        bedrock.close();
        sts.close();
    }

    @Test
    void shouldPreferSettingsToVariablesToTheDefaultProfile() throws IOException {
        config("[default]", "aws_access_key_id = FILE", "aws_secret_access_key = s", "region = ap-south-1");
        variables.remove("AWS_REGION");
        assertThat(authorization(null, AwsAccess.AMBIENT)).contains("=FILE/", "/ap-south-1/");

        variables.putAll(
                Map.of("AWS_ACCESS_KEY_ID", "VARIABLE", "AWS_SECRET_ACCESS_KEY", "s", "AWS_REGION", "us-east-2"));
        assertThat(authorization(null, AwsAccess.AMBIENT)).contains("=VARIABLE/", "/us-east-2/");

        assertThat(authorization(null, profile("default"))).contains("=FILE/");
        assertThat(authorization(null, new AwsAccess("SETTING", "s", "session", null, false)))
                .contains("=SETTING/");
        assertThat(bedrock.lastRequest().header("X-Amz-Security-Token")).isEqualTo("session");
    }

    @Test
    void shouldSendAnApiKeyAsABearerToken() {
        assertThat(authorization("key", AwsAccess.AMBIENT)).isEqualTo("Bearer key");
    }

    @Test
    void shouldTradeAWebIdentityForCredentials() throws IOException {
        useWebIdentity();
        grant("AssumeRoleWithWebIdentity");

        assertThat(authorization(null, AwsAccess.AMBIENT)).contains("=ASSUMED/");
        assertThat(sts.lastRequest().body()).contains("WebIdentityToken=jwt");
    }

    @Test
    void shouldAssumeAProfilesRoleWithItsSourcesKeys() throws IOException {
        config(
                "[profile base]",
                "aws_access_key_id = BASE",
                "aws_secret_access_key = s",
                "[profile work]",
                "role_arn = " + ROLE,
                "source_profile = base");
        grant("AssumeRole");

        assertThat(authorization(null, profile("work"))).contains("=ASSUMED/");
        assertThat(sts.lastRequest().header("Authorization")).contains("=BASE/");
    }

    @Test
    void shouldSayThatCredentialsWereRefused() throws IOException {
        useWebIdentity();
        sts.answer(
                403, "<ErrorResponse><Error><Code>AccessDenied</Code><Message>jwt</Message></Error></ErrorResponse>");

        CallFailure failure = CallFailure.behind(catchThrowable(() -> authorization(null, AwsAccess.AMBIENT)));

        assertThat(failure).hasMessageContaining("STS answered 403").hasMessageNotContaining("jwt");
        assertThat(failure.isLasting()).isTrue();
        assertThat(bedrock.requests()).isEmpty();
    }

    @Test
    void shouldRefuseToOpenRatherThanTurnToInstanceCredentials() throws IOException {
        assertRefused(AwsAccess.AMBIENT, "'chat.instance-credentials' is not true");

        config("[default]", "role_arn = " + ROLE, "credential_source = Ec2InstanceMetadata");
        assertRefused(AwsAccess.AMBIENT, "'chat.instance-credentials' is not true");
    }

    @Test
    void shouldRefuseAMissingOrMalformedRegion() {
        variables.remove("AWS_REGION");
        assertRefused(AwsAccess.AMBIENT, "'chat.region' is required");

        variables.put("AWS_REGION", "example.com/");
        assertRefused(AwsAccess.AMBIENT, "must be a region");
    }

    @Test
    void shouldRefuseAProfileThatLeadsNowhere() throws IOException {
        config("[profile loop]", "role_arn = " + ROLE, "source_profile = loop");

        assertRefused(profile("absent"), "'absent', which no AWS file has");
        assertRefused(profile("loop"), "'loop' to lead to keys");
    }

    private static AwsAccess profile(String name) {
        return new AwsAccess(null, null, null, name, false);
    }

    private void config(String... lines) throws IOException {
        Files.writeString(Files.createDirectories(home.resolve(".aws")).resolve("config"), String.join("\n", lines));
    }

    private void useWebIdentity() throws IOException {
        Path token = Files.writeString(home.resolve("token"), "jwt");
        variables.putAll(Map.of("AWS_WEB_IDENTITY_TOKEN_FILE", token.toString(), "AWS_ROLE_ARN", ROLE));
    }

    private void grant(String action) {
        sts.answer(200, """
                <%1$sResponse><%1$sResult><Credentials>
                <AccessKeyId>ASSUMED</AccessKeyId><SecretAccessKey>s</SecretAccessKey>
                <SessionToken>t</SessionToken><Expiration>%2$s</Expiration>
                </Credentials></%1$sResult></%1$sResponse>
                """.formatted(action, Instant.now().plusSeconds(3600)));
    }

    private BedrockRuntimeAsyncClient open(String apiKey, AwsAccess access) {
        return new Bedrock("chat", null, bedrock.url(), apiKey, access).open(1000, variables);
    }

    private String authorization(String apiKey, AwsAccess access) {
        try (BedrockRuntimeAsyncClient client = open(apiKey, access)) {
            client.invokeModel(request -> request.modelId("m").body(SdkBytes.fromUtf8String("{}")))
                    .join();
        }
        return bedrock.lastRequest().header("Authorization");
    }

    private void assertRefused(AwsAccess access, String problem) {
        assertThatThrownBy(() -> open(null, access))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(problem);
    }
}
