package dev.freshet.models.hub;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The hashes by which a hub knows files: SHA-256 for large ones, and Git's own for the rest. */
public final class Checksums {
    private Checksums() {}

    public static String sha256(Path file) throws IOException {
        return digest("SHA-256", "", file);
    }

    static String gitBlob(Path file) throws IOException {
        return digest("SHA-1", "blob " + Files.size(file) + "\0", file);
    }

    private static String digest(String algorithm, String header, Path file) throws IOException {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        digest.update(header.getBytes(US_ASCII));
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
