package dev.freshet.models.aws;

import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Endpoints;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.token.credentials.StaticTokenProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.auth.scheme.BearerAuthScheme;
import software.amazon.awssdk.http.auth.spi.scheme.AuthSchemeOption;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;
import software.amazon.awssdk.identity.spi.IdentityProvider;
import software.amazon.awssdk.identity.spi.ResolveIdentityRequest;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClient;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClientBuilder;
import software.amazon.awssdk.services.bedrockruntime.auth.scheme.BedrockRuntimeAuthSchemeProvider;

/**
 * Where Bedrock is and how to sign in to it.
 *
 * @param section the part of the configuration that errors point to
 * @param apiKey a Bedrock API key, which takes the place of AWS credentials
 */
public record Bedrock(
        String section,
        @Nullable String region,
        @Nullable String baseUrl,
        @Nullable String apiKey,
        AwsAccess access) {
    public static final String DENIED = "check the credentials, and their access to the model in this region";

    /**
     * A client that never retries. Making it makes no network call.
     *
     * @throws InvalidInputException if there is no region, or no source of credentials
     */
    public BedrockRuntimeAsyncClient open(long maxResponseBytes) {
        return open(maxResponseBytes, System.getenv());
    }

    BedrockRuntimeAsyncClient open(long maxResponseBytes, Map<String, String> variables) {
        AwsEnvironment environment = new AwsEnvironment(section, access, variables);
        Region place = environment.region(region);
        BedrockRuntimeAsyncClientBuilder client = BedrockRuntimeAsyncClient.builder()
                .region(place)
                // The mode 'auto', which a variable could choose, asks the instance's metadata service.
                .defaultsMode(DefaultsMode.STANDARD)
                .httpClient(new JdkTransport(maxResponseBytes))
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()));
        if (baseUrl != null) {
            client.endpointOverride(URI.create(Endpoints.checkedUrl(section, baseUrl)));
        }
        String key = Endpoints.checkedKey(section, apiKey);
        if (key == null) {
            return client.credentialsProvider(new Background(new Credentials(environment, place).choose()))
                    .authSchemeProvider(BedrockRuntimeAuthSchemeProvider.defaultProvider())
                    .build();
        }
        AuthSchemeOption bearer =
                AuthSchemeOption.builder().schemeId(BearerAuthScheme.SCHEME_ID).build();
        return client.credentialsProvider(AnonymousCredentialsProvider.create())
                .tokenProvider(StaticTokenProvider.create(() -> key))
                .authSchemeProvider(operation -> List.of(bearer))
                .build();
    }

    @Override
    public String toString() {
        return "Bedrock[region=%s, baseUrl=%s]".formatted(region, baseUrl);
    }

    /** Fetching credentials can block, which on the caller's thread would escape the call's timeout. */
    private record Background(AwsCredentialsProvider source) implements IdentityProvider<AwsCredentialsIdentity> {
        @Override
        public Class<AwsCredentialsIdentity> identityType() {
            return AwsCredentialsIdentity.class;
        }

        @Override
        public CompletableFuture<AwsCredentialsIdentity> resolveIdentity(ResolveIdentityRequest request) {
            return CompletableFuture.supplyAsync(this::fetch, task -> {
                Thread thread = new Thread(task, "aws-credentials");
                thread.setDaemon(true);
                thread.start();
            });
        }

        private AwsCredentialsIdentity fetch() {
            try {
                return source.resolveCredentials();
            } catch (RuntimeException e) {
                String problem = "was not called, for want of AWS credentials (%s)"
                        .formatted(
                                e instanceof AwsServiceException refusal
                                        ? "STS answered " + refusal.statusCode()
                                        : source.getClass().getSimpleName() + " failed");
                boolean passing = e instanceof AwsServiceException refusal
                        ? refusal.statusCode() >= 500 || refusal.isThrottlingException()
                        : CallFailure.cause(e, IOException.class).isPresent();
                throw new UncheckedIOException(passing ? CallFailure.passing(problem) : CallFailure.lasting(problem));
            }
        }
    }
}
