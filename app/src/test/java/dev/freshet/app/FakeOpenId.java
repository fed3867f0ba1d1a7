package dev.freshet.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** An OpenID Connect provider on loopback, at which one person is already signed in. */
final class FakeOpenId implements AutoCloseable {
    private static final String CLIENT = "freshet";
    private static final String SECRET = "client-secret";

    private final LoopbackServer server = new LoopbackServer();
    private final RSAKey key = new RSAKeyGenerator(2048).keyID("first").generate();
    private final Map<String, Map<String, List<String>>> requestsByCode = new ConcurrentHashMap<>();

    volatile Map<String, Object> person = Map.of();

    FakeOpenId() throws JOSEException {
        server.answer(this::handle);
    }

    String issuer() {
        return server.url("/realm").toString();
    }

    Map<String, Object> settings() {
        return Map.of(
                "issuer",
                issuer(),
                "client-id",
                CLIENT,
                "client-secret",
                SECRET,
                "roles-claim",
                "realm_access.roles",
                "admin-role",
                "freshet-admin");
    }

    /** The given claims override those of a good token. */
    String token(Map<String, Object> claims) {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> all =
                new HashMap<>(Map.of("iss", issuer(), "aud", CLIENT, "sub", "1", "iat", now - 7200, "exp", now + 600));
        all.putAll(claims);
        JWSObject token = new JWSObject(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(), new Payload(all));
        try {
            token.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return token.serialize();
    }

    private void handle(HttpExchange exchange) throws IOException {
        switch (exchange.getRequestURI().getPath()) {
            case "/realm/.well-known/openid-configuration" ->
                reply(
                        exchange,
                        200,
                        Map.of(
                                "issuer", issuer(),
                                "authorization_endpoint", issuer() + "/authorize",
                                "token_endpoint", issuer() + "/token",
                                "jwks_uri", issuer() + "/keys",
                                "subject_types_supported", List.of("public"),
                                "response_types_supported", List.of("code"),
                                "id_token_signing_alg_values_supported", List.of("RS256")));
            case "/realm/keys" -> reply(exchange, 200, new JWKSet(key).toJSONObject());
            case "/realm/authorize" -> authorize(exchange);
            case "/realm/token" -> redeem(exchange);
            default -> reply(exchange, 404, Map.of());
        }
    }

    private void authorize(HttpExchange exchange) throws IOException {
        Map<String, List<String>> request =
                ApiRequest.parseForm(exchange.getRequestURI().getRawQuery());
        String code = UUID.randomUUID().toString();
        requestsByCode.put(code, request);
        LoopbackServer.reply(
                exchange,
                302,
                new byte[0],
                "Location",
                request.get("redirect_uri").get(0) + "?code=" + code + "&state="
                        + URLEncoder.encode(request.get("state").get(0), UTF_8));
    }

    private void redeem(HttpExchange exchange) throws IOException {
        Map<String, List<String>> form =
                ApiRequest.parseForm(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        Map<String, List<String>> request =
                requestsByCode.remove(form.get("code").get(0));
        String basic = "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
        String challenge = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(
                        Hashes.sha256().digest(form.get("code_verifier").get(0).getBytes(UTF_8)));
        if (request == null
                || !basic.equals(exchange.getRequestHeaders().getFirst("Authorization"))
                || !request.get("code_challenge").contains(challenge)) {
            reply(exchange, 400, Map.of("error", "invalid_grant"));
            return;
        }
        Map<String, Object> claims = new HashMap<>(Map.of(
                "nonce", request.get("nonce").get(0), "iat", Instant.now().getEpochSecond()));
        claims.putAll(person);
        reply(exchange, 200, Map.of("access_token", "opaque", "token_type", "Bearer", "id_token", token(claims)));
    }

    private static void reply(HttpExchange exchange, int status, Object json) throws IOException {
        LoopbackServer.reply(exchange, status, Client.JSON.writeValueAsBytes(json), "Content-Type", "application/json");
    }

    @Override
    public void close() {
        server.close();
    }
}
