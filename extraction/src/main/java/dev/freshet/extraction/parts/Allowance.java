package dev.freshet.extraction.parts;

import dev.freshet.schemas.TooLargeException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** What one file may unpack to, together with all the files within it. Not thread-safe. */
public final class Allowance {
    private static final int MAX_FILES = 1000;
    /** Real sheets shrink to a fiftieth or so. Padding shrinks to a thousandth. */
    private static final int MAX_RATIO = 300;

    private static final long ALWAYS_ALLOWED_BYTES = 16 << 20;
    private static final long MAX_BYTES = 2L << 30;

    private long bytesLeft;
    private long filesLeft = MAX_FILES;

    public Allowance(int fileBytes) {
        bytesLeft = Math.min(MAX_BYTES, ALWAYS_ALLOWED_BYTES + (long) MAX_RATIO * fileBytes);
    }

    /** Refuses what an archive says that it holds, before any of it is unpacked. */
    public void expect(int files, long bytes) {
        filesLeft -= files;
        bytesLeft = bytes > bytesLeft ? -1 : bytesLeft;
        check();
    }

    /** @throws TooLargeException if it is used up */
    public void check() {
        if (filesLeft < 0) {
            throw new TooLargeException("The file holds more than %d files".formatted(MAX_FILES));
        }
        if (bytesLeft < 0) {
            throw new TooLargeException("The file unpacks to more than %d times its size, or %d GiB, as a zip bomb does"
                    .formatted(MAX_RATIO, MAX_BYTES >> 30));
        }
    }

    /** Counts bytes as they are read, because an archive can lie about its sizes. */
    public InputStream counted(InputStream unpacked) {
        return new FilterInputStream(unpacked) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                bytesLeft -= Math.max(0, count);
                if (bytesLeft < 0) {
                    check();
                }
                return count;
            }
        };
    }
}
