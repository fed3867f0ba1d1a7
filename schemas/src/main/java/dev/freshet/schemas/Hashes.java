package dev.freshet.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The one hash behind keys and checksums. Its output is stored, so it never changes. */
public final class Hashes {
    /** The length of every hash, in hexadecimal digits. */
    public static final int LENGTH = 32;

    private Hashes() {}

    /** The first 128 bits of the SHA-256 of the bytes. */
    public static String of(byte[] bytes) {
        return finish(sha256(), bytes);
    }

    public static String of(String text) {
        return of(text.getBytes(UTF_8));
    }

    /** Each part is hashed with its length, so moving a boundary changes the hash. */
    public static String ofParts(List<String> parts) {
        MessageDigest digest = sha256();
        for (String part : parts) {
            byte[] bytes = part.getBytes(UTF_8);
            digest.update(
                    ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
            digest.update(bytes);
        }
        return finish(digest, new byte[0]);
    }

    /** In hexadecimal, for the signatures of webhooks. */
    public static String hmacSha256(String secret, byte[]... parts) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
            Stream.of(parts).forEach(mac::update);
            return HexFormat.of().formatHex(mac.doFinal());
        } catch (GeneralSecurityException e) {
            throw new AssertionError("Every Java runtime has HmacSHA256", e);
        }
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every Java runtime has SHA-256", e);
        }
    }

    private static String finish(MessageDigest digest, byte[] last) {
        return HexFormat.of().formatHex(digest.digest(last), 0, LENGTH / 2);
    }
}
