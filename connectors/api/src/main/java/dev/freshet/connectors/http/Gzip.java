package dev.freshet.connectors.http;

import dev.freshet.connectors.UnreadableException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Decompression within a limit. */
public final class Gzip {
    private Gzip() {}

    public static boolean isCompressed(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B;
    }

    /** @throws UnreadableException if it comes to more than the limit */
    public static byte[] expand(byte[] compressed, int limit) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(compressed))) {
            byte[] bytes = in.readNBytes(limit);
            if (in.read() >= 0) {
                throw tooLarge(limit);
            }
            return bytes;
        }
    }

    static UnreadableException tooLarge(int limit) {
        return UnreadableException.unusable("The answer is larger than the limit of " + limit + " bytes");
    }
}
