package dev.freshet.models.aws;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.auth.credentials.InstanceProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.sts.StsClient;
import software.amazon.awssdk.services.sts.StsClientBuilder;
import software.amazon.awssdk.services.sts.auth.StsAssumeRoleCredentialsProvider;
import software.amazon.awssdk.services.sts.auth.StsWebIdentityTokenFileCredentialsProvider;

/**
 * Chooses where credentials come from, with no network call. The SDK's default chain is not used, nor its way of
 * assuming a profile's role, because both turn to the instance's metadata service unasked.
 */
final class Credentials {
    private static final String SESSION = "freshet";
    private static final int LONGEST_ROLE_CHAIN = 8;
    private static final Duration STS_TIMEOUT = Duration.ofSeconds(10);

    private final AwsEnvironment environment;
    private final Region region;

    Credentials(AwsEnvironment environment, Region region) {
        this.environment = environment;
        this.region = region;
    }

    AwsCredentialsProvider choose() {
        AwsAccess access = environment.access();
        if (access.accessKeyId() != null && access.secretAccessKey() != null) {
            return keys(access.accessKeyId(), access.secretAccessKey(), access.sessionToken());
        }
        if (access.profile() != null) {
            return ofProfile(environment.profile(access.profile()), 0);
        }
        return ofVariables()
                .or(() -> environment
                        .variable("AWS_WEB_IDENTITY_TOKEN_FILE")
                        .flatMap(file -> environment.variable("AWS_ROLE_ARN").map(role -> webIdentity(role, file))))
                .or(() -> environment
                        .profile()
                        .filter(Credentials::hasCredentials)
                        .map(found -> ofProfile(found, 0)))
                .orElseGet(() -> ofInstance("no setting, variable or profile gives AWS credentials"));
    }

    private Optional<AwsCredentialsProvider> ofVariables() {
        String token = environment.variable("AWS_SESSION_TOKEN").orElse(null);
        return environment
                .variable("AWS_ACCESS_KEY_ID")
                .flatMap(id -> environment.variable("AWS_SECRET_ACCESS_KEY").map(secret -> keys(id, secret, token)));
    }

    private static AwsCredentialsProvider keys(String id, String secret, @Nullable String token) {
        return StaticCredentialsProvider.create(
                token == null
                        ? AwsBasicCredentials.create(id, secret)
                        : AwsSessionCredentials.create(id, secret, token));
    }

    private static boolean hasCredentials(Profile profile) {
        return hasOwnKeys(profile) || profile.property("role_arn").isPresent();
    }

    private static boolean hasOwnKeys(Profile profile) {
        return profile.property("aws_access_key_id")
                .or(() -> profile.property("credential_process"))
                .isPresent();
    }

    private AwsCredentialsProvider ofProfile(Profile profile, int depth) {
        if (!hasCredentials(profile) || depth > LONGEST_ROLE_CHAIN) {
            throw unusable(profile);
        }
        Optional<String> role = profile.property("role_arn");
        if (role.isEmpty()) {
            // Read anew, since tools rewrite the file as short-lived keys expire.
            return ProfileCredentialsProvider.builder()
                    .profileFile(environment::profiles)
                    .profileName(profile.name())
                    .build();
        }
        return profile.property("web_identity_token_file")
                .map(file -> webIdentity(role.get(), file))
                .orElseGet(() -> StsAssumeRoleCredentialsProvider.builder()
                        .stsClient(sts(sourceOf(profile, depth)))
                        .refreshRequest(request -> request.roleArn(role.get())
                                .roleSessionName(
                                        profile.property("role_session_name").orElse(SESSION))
                                .externalId(profile.property("external_id").orElse(null)))
                        .build());
    }

    private AwsCredentialsProvider sourceOf(Profile profile, int depth) {
        Optional<String> source = profile.property("source_profile");
        if (source.isPresent()) {
            return ofProfile(environment.profile(source.get()), depth + 1);
        }
        String kind = profile.property("credential_source").orElseThrow(() -> unusable(profile));
        return kind.equalsIgnoreCase("Environment")
                ? ofVariables().orElseThrow(() -> unusable(profile))
                : ofInstance("the profile '%s' asks for %s".formatted(profile.name(), kind));
    }

    private RuntimeException unusable(Profile profile) {
        return environment.invalid(
                "profile",
                "needs the profile '%s' to lead to keys, a credential process or web identity"
                        .formatted(profile.name()));
    }

    private AwsCredentialsProvider webIdentity(String role, String tokenFile) {
        return StsWebIdentityTokenFileCredentialsProvider.builder()
                .stsClient(sts(AnonymousCredentialsProvider.create()))
                .roleArn(role)
                .roleSessionName(environment.variable("AWS_ROLE_SESSION_NAME").orElse(SESSION))
                .webIdentityTokenFile(Path.of(tokenFile))
                .build();
    }

    private StsClient sts(AwsCredentialsProvider caller) {
        StsClientBuilder sts = StsClient.builder()
                .region(region)
                .defaultsMode(DefaultsMode.STANDARD)
                .credentialsProvider(caller)
                .httpClientBuilder(UrlConnectionHttpClient.builder().socketTimeout(STS_TIMEOUT));
        environment.variable("AWS_ENDPOINT_URL_STS").map(URI::create).ifPresent(sts::endpointOverride);
        return sts.build();
    }

    private AwsCredentialsProvider ofInstance(String reason) {
        if (!environment.access().instanceCredentials()) {
            throw environment.invalid("instance-credentials", "is not true, and " + reason);
        }
        boolean inContainer = environment
                .variable("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI")
                .or(() -> environment.variable("AWS_CONTAINER_CREDENTIALS_FULL_URI"))
                .isPresent();
        return inContainer ? ContainerCredentialsProvider.create() : InstanceProfileCredentialsProvider.create();
    }
}
