package dev.freshet.connectors.sharepoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.PSSParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A PEM file with a certificate and its RSA key. It is read for each token, so it can be replaced without a restart. */
record ClientCertificate(Path file) {
    private static final Duration VALIDITY = Duration.ofMinutes(10);
    private static final PSSParameterSpec PS256 =
            new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, PSSParameterSpec.TRAILER_FIELD_BC);

    /** The signed JWT that stands in for a client secret. */
    String assertion(String clientId, URI tokenUrl) throws IOException {
        try {
            String pem = Files.readString(file);
            Instant now = Instant.now();
            Map<String, String> header = Map.of(
                    "alg",
                    "PS256",
                    "typ",
                    "JWT",
                    "x5t#S256",
                    encode(Hashes.sha256().digest(block(pem, "CERTIFICATE"))));
            Map<String, Object> claims = Map.of(
                    "aud", tokenUrl.toString(),
                    "iss", clientId,
                    "sub", clientId,
                    "jti", UUID.randomUUID().toString(),
                    "nbf", now.getEpochSecond(),
                    "exp", now.plus(VALIDITY).getEpochSecond());
            String signed =
                    encode(Json.MAPPER.writeValueAsBytes(header)) + "." + encode(Json.MAPPER.writeValueAsBytes(claims));
            Signature signature = Signature.getInstance("RSASSA-PSS");
            signature.setParameter(PS256);
            signature.initSign(
                    KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(block(pem, "PRIVATE KEY"))));
            signature.update(signed.getBytes(UTF_8));
            return signed + "." + encode(signature.sign());
        } catch (IOException | GeneralSecurityException | IllegalArgumentException mayQuoteTheKey) {
            throw new IOException("The certificate-file " + file
                    + " is missing, or lacks a CERTIFICATE or an unencrypted RSA key that begins BEGIN PRIVATE KEY");
        }
    }

    private static byte[] block(String pem, String label) throws IOException {
        Matcher block =
                Pattern.compile("-----BEGIN " + label + "-----([^-]+)-----END").matcher(pem);
        if (!block.find()) {
            throw new IOException("No " + label);
        }
        return Base64.getMimeDecoder().decode(block.group(1));
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
