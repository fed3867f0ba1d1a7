package dev.freshet.connectors.push;

import dev.freshet.schemas.TooLargeException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A request's body, held so that it can be checked whole before any of it is published. A large one goes to a file that
 * has no name, and so cannot outlive the process.
 */
final class Spool implements Closeable {
    private static final int IN_MEMORY_BYTES = 1 << 20;

    private final byte[] head;
    private final @Nullable FileChannel file;

    private Spool(byte[] head, @Nullable FileChannel file) {
        this.head = head;
        this.file = file;
    }

    static Spool of(InputStream body, long limit, Path folder) throws IOException {
        byte[] head = body.readNBytes(IN_MEMORY_BYTES);
        if (head.length < IN_MEMORY_BYTES) {
            return new Spool(head, null);
        }
        FileChannel file = FileChannel.open(
                Files.createTempFile(folder, "push", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try {
            OutputStream out = Channels.newOutputStream(file);
            for (byte[] block = head; block.length > 0; block = body.readNBytes(IN_MEMORY_BYTES)) {
                out.write(block);
                if (file.size() > limit) {
                    throw new TooLargeException("The request is larger than the limit of " + limit + " bytes");
                }
            }
            return new Spool(new byte[0], file);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    boolean isLarge() {
        return file != null;
    }

    /** From the start. The stream needs no closing, and ends the use of any earlier one. */
    InputStream open() throws IOException {
        return file == null ? new ByteArrayInputStream(head) : Channels.newInputStream(file.position(0));
    }

    /** Gives each line that is not blank, with its number from 1. */
    void forEachLine(int maxLineBytes, ObjIntConsumer<byte[]> visitor) throws IOException {
        InputStream in = open();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        byte[] block = new byte[1 << 16];
        int number = 1;
        for (int length = in.read(block); length > 0; length = in.read(block)) {
            int from = 0;
            for (int i = 0; i < length; i++) {
                if (block[i] == '\n') {
                    line.write(block, from, i - from);
                    visit(line, number++, visitor);
                    from = i + 1;
                }
            }
            line.write(block, from, length - from);
            if (line.size() > maxLineBytes) {
                throw new TooLargeException(
                        "Line %d is longer than the limit of %d bytes".formatted(number, maxLineBytes));
            }
        }
        visit(line, number, visitor);
    }

    private static void visit(ByteArrayOutputStream line, int number, ObjIntConsumer<byte[]> visitor) {
        byte[] bytes = line.toByteArray();
        line.reset();
        if (IntStream.range(0, bytes.length).anyMatch(i -> !Character.isWhitespace(bytes[i]))) {
            visitor.accept(bytes, number);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
