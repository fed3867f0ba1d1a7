package dev.freshet.connectors;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Turns a file's bytes into text that keeps its structure. Every source shares one. Thread-safe. */
public interface Extractor extends AutoCloseable {
    /** Changes when the same bytes would give other content. Part of an item's version, so that files are read again. */
    int version();

    /** Whether a file of this name is worth reading. */
    boolean accepts(String name);

    /** Whether extracting such a file may take seconds. */
    boolean isSlow(String name, long size);

    /**
     * The content, with a title and a type.
     *
     * @param name a file name or a path with slashes: a hint of the format, and the title of last resort
     * @throws UnreadableException if the bytes give no text
     * @throws java.io.InterruptedIOException if the thread is interrupted, which it then still is
     */
    Content extract(String name, byte[] bytes) throws IOException;

    /**
     * Source code that is already text, with an outline of its symbols.
     *
     * @param extension of a file in that language, such as {@code sql}
     */
    default Content extractCode(String extension, String code) throws IOException {
        return extract("code." + extension, code.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    default void close() {}
}
