package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.http.Throttling;
import dev.freshet.connectors.remote.AccessTokens;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * An app registration in Entra, which gets tokens by the client credentials grant.
 *
 * @param secret present unless the certificate is
 */
record Application(URI tokenUrl, String clientId, Optional<Secret> secret, Optional<ClientCertificate> certificate) {
    private static final String NAME = "\\w[\\w.-]*";

    static Application read(Section settings) {
        String tenant = settings.required("tenant");
        if (!tenant.matches(NAME)) {
            throw settings.invalid("tenant", "must be the directory's id, or one of its domains");
        }
        String clientId = settings.required("client-id");
        Optional<Secret> secret = settings.secret("client-secret");
        Optional<Path> certificate = settings.path("certificate-file");
        if (secret.isPresent() == certificate.isPresent()) {
            throw settings.invalid("certificate-file", "or 'client-secret' is required, but not both");
        }
        String login = settings.url("login-url").map(RestApi::baseOf).orElse("https://login.microsoftonline.com");
        return new Application(
                URI.create(login + "/" + tenant + "/oauth2/v2.0/token"),
                clientId,
                secret,
                certificate.map(ClientCertificate::new));
    }

    /** Its tokens are good at that one origin. */
    AccessTokens.Issuer issuerFor(Origin resource) {
        Http login = new Http(tokenUrl, Credentials.NONE, Throttling.STANDARD, HttpLimits.DEFAULT);
        return () -> {
            Response response =
                    login.send(Request.postForm(tokenUrl, form(resource)).expect(401));
            if (response.status() == 400 || response.status() == 401) {
                throw new RefusedException(
                        "Entra gives no token for %s: %s%s. Check 'tenant', 'client-id', and the secret or certificate."
                                .formatted(resource, RestApi.describe(response), numberOf(response)));
            }
            JsonNode issued = RestApi.accepted(response).json();
            if (text(issued, "/access_token").isEmpty()) {
                throw new IOException(response + ", without a token");
            }
            return new AccessTokens.Token(
                    new Secret(text(issued, "/access_token"), null),
                    Duration.ofSeconds(issued.path("expires_in").asInt(0)));
        };
    }

    /** Microsoft documents its sign-in errors by these numbers. */
    private static String numberOf(Response response) {
        Matcher number = Pattern.compile("AADSTS\\d{1,9}").matcher(new String(response.body(), UTF_8));
        return number.find() ? ", " + number.group() : "";
    }

    private Map<String, String> form(Origin resource) throws IOException {
        Map<String, String> form = new HashMap<>(
                Map.of("grant_type", "client_credentials", "client_id", clientId, "scope", resource + "/.default"));
        secret.ifPresent(given -> form.put("client_secret", given.value().strip()));
        if (certificate.isPresent()) {
            form.put("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer");
            form.put("client_assertion", certificate.get().assertion(clientId, tokenUrl));
        }
        return form;
    }
}
