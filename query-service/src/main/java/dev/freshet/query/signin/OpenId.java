package dev.freshet.query.signin;

import dev.freshet.query.access.Caller;
import dev.freshet.query.error.Refusal;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.util.function.SingletonSupplier;

/** The provider. It is first asked when someone signs in, so its outage stops neither a start nor Freshet's own tokens. */
final class OpenId {
    static final String REGISTRATION = "oidc";
    static final String CALLBACK = "/auth/callback";

    private static final Logger log = LoggerFactory.getLogger(OpenId.class);

    private final OpenIdSettings settings;
    private final Supplier<ClientRegistration> registration;
    private final Supplier<JwtDecoder> decoder;

    OpenId(OpenIdSettings settings, Optional<URI> publicUrl) {
        this.settings = settings;
        settings.warnIfOpenToAll();
        String base =
                publicUrl.map(url -> url.toString().replaceFirst("/+$", "")).orElse("{baseUrl}");
        this.registration = SingletonSupplier.of(() -> asking(() -> discover(base)))::obtain;
        this.decoder = SingletonSupplier.of(() -> asking(this::bearerDecoder))::obtain;
    }

    ClientRegistration registration() {
        return registration.get();
    }

    Caller callerOf(Map<String, Object> claims) {
        return settings.callerOf(claims);
    }

    Caller authenticate(String jwt) {
        try {
            return settings.callerOf(decoder.get().decode(jwt).getClaims());
        } catch (BadJwtException e) {
            throw new Refusal(
                    Refusal.Reason.UNAUTHENTICATED,
                    "The token is expired, badly signed, or from another issuer or for another audience");
        } catch (JwtException e) {
            throw unavailable(e);
        }
    }

    private ClientRegistration discover(String base) {
        ClientRegistration.Builder client = ClientRegistrations.fromOidcIssuerLocation(
                        settings.issuer().toString())
                .registrationId(REGISTRATION)
                .clientId(settings.clientId())
                .scope(settings.scopes())
                .redirectUri(base + CALLBACK);
        return settings.clientSecret()
                .map(secret -> client.clientSecret(secret.value()))
                .orElseGet(() -> client.clientAuthenticationMethod(ClientAuthenticationMethod.NONE))
                .build();
    }

    private JwtDecoder bearerDecoder() {
        String issuer = settings.issuer().toString();
        JwtTimestampValidator times = new JwtTimestampValidator();
        times.setAllowEmptyExpiryClaim(false);
        NimbusJwtDecoder nimbus = NimbusJwtDecoder.withIssuerLocation(issuer).build();
        nimbus.setJwtValidator(new DelegatingOAuth2TokenValidator<>(
                times, new JwtIssuerValidator(issuer), new JwtAudienceValidator(settings.audience())));
        return nimbus;
    }

    private static <T> T asking(Supplier<T> discovery) {
        try {
            return discovery.get();
        } catch (RuntimeException e) {
            throw unavailable(e);
        }
    }

    private static Refusal unavailable(RuntimeException cause) {
        log.warn("The OpenID Connect provider cannot be used: {}", cause.getMessage());
        return new Refusal(Refusal.Reason.UNAVAILABLE, "The sign-in provider cannot be reached");
    }
}
