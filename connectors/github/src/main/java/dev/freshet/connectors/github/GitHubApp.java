package dev.freshet.connectors.github;

import static dev.freshet.connectors.remote.Json.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Throttling;
import dev.freshet.connectors.remote.AccessTokens;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Gets the tokens of a GitHub App's installation. The key is read for each, so it can be replaced without a restart. */
record GitHubApp(String api, String id, Path keyFile, Optional<String> installation, String owner)
        implements AccessTokens.Issuer {
    private static final Pattern PEM = Pattern.compile("-----BEGIN (RSA )?PRIVATE KEY-----([^-]+)-----END");
    /** What PKCS #8 puts before an RSA key, with room for two lengths. */
    private static final String PKCS8_HEAD = "3082%04x020100300d06092a864886f70d01010105000482%04x";

    static Optional<Credentials> read(Section settings, String api, String owner) {
        Optional<Path> key = settings.path("private-key-file");
        Optional<String> installation = settings.text("installation-id");
        return settings.text("app-id").map(id -> {
            if (settings.secret("token").isPresent()) {
                throw settings.invalid("token", "and 'app-id' are both set; keep one");
            }
            return AccessTokens.essential(new GitHubApp(
                    api, id, key.orElseThrow(() -> settings.missing("private-key-file")), installation, owner));
        });
    }

    @Override
    public AccessTokens.Token issue() throws IOException {
        RestApi app = new RestApi(api, Credentials.bearer(new Secret(assertion(), null)), Throttling.STANDARD);
        String chosen = installation.isPresent() ? installation.get() : findInstallation(app);
        JsonNode issued = app.json(
                Request.postJson(app.url("/app/installations/" + Request.encode(chosen) + "/access_tokens"), Map.of()));
        return new AccessTokens.Token(new Secret(text(issued, "/token"), null), Duration.ofHours(1));
    }

    private String findInstallation(RestApi app) throws IOException {
        return app.json(app.get("/app/installations").query("per_page", 100))
                .valueStream()
                .filter(found -> text(found, "/account/login").equalsIgnoreCase(owner))
                .map(found -> text(found, "/id"))
                .findFirst()
                .orElseThrow(() -> new RefusedException(
                        "The app is not installed for " + owner + ". Install it, or set 'installation-id'"));
    }

    private String assertion() throws IOException {
        long now = Instant.now().getEpochSecond();
        String signed = encode("{\"alg\":\"RS256\",\"typ\":\"JWT\"}".getBytes(UTF_8)) + "."
                + encode(Json.MAPPER.writeValueAsBytes(Map.of("iss", id, "iat", now - 60, "exp", now + 480)));
        try {
            MatchResult pem =
                    PEM.matcher(Files.readString(keyFile)).results().findFirst().orElseThrow(IOException::new);
            byte[] key = Base64.getMimeDecoder().decode(pem.group(2));
            String head = pem.group(1) == null ? "" : PKCS8_HEAD.formatted(key.length + 22, key.length);
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(KeyFactory.getInstance("RSA")
                    .generatePrivate(new PKCS8EncodedKeySpec(
                            HexFormat.of().parseHex(head + HexFormat.of().formatHex(key)))));
            signature.update(signed.getBytes(UTF_8));
            return signed + "." + encode(signature.sign());
        } catch (IOException | GeneralSecurityException | IllegalArgumentException mayQuoteTheKey) {
            throw new IOException("The private-key-file " + keyFile + " is missing, or holds no unencrypted RSA key");
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
