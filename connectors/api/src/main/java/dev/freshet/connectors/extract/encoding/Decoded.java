package dev.freshet.connectors.extract.encoding;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * A file's characters.
 *
 * @param guess the code page that they were read in, if nothing said which it was
 */
public record Decoded(String text, @Nullable Charset guess) {}
