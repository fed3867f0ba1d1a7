package dev.freshet.connectors.extract.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises UTF-16 and UTF-32. */
final class WideText {
    private static final int SAMPLE_BYTES = 4096;

    private WideText() {}

    static Optional<Charset> charsetOf(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES) & ~1, ISO_8859_1);
        if (head.startsWith("\u00ff\u00fe")) {
            return Optional.of(head.startsWith("\0\0", 2) ? Charset.forName("UTF-32LE") : UTF_16LE);
        }
        if (head.startsWith("\u00fe\u00ff")) {
            return Optional.of(UTF_16BE);
        }
        if (head.startsWith("\0\0\u00fe\u00ff")) {
            return Optional.of(Charset.forName("UTF-32BE"));
        }
        // Pairs of ASCII letters are Chinese characters in UTF-16, so a stray NUL in 8-bit text must not be enough.
        long controls = head.chars().filter(Decoder::isBinary).count();
        if (controls == 0 || (controls * 8 < head.length() && isUtf8(head))) {
            return Optional.empty();
        }
        return Stream.of(UTF_16LE, UTF_16BE)
                .filter(charset -> isPlausible(new String(bytes, 0, head.length(), charset)))
                .max(Comparator.comparingLong(charset -> new String(bytes, 0, head.length(), charset)
                        .chars()
                        .filter(c -> c < 0x1000)
                        .count()));
    }

    private static boolean isUtf8(String head) {
        Utf8 utf8 = Utf8.read(head.getBytes(ISO_8859_1));
        return utf8.strays() == 0 || utf8.endsInsideCharacter();
    }

    private static boolean isPlausible(String text) {
        long odd = text.codePoints()
                .filter(c -> Decoder.isBinary(c)
                        || !Character.isDefined(c)
                        || Character.getType(c) == Character.PRIVATE_USE
                        || c == 0xFFFD)
                .count();
        long ascii = text.chars().filter(c -> c < 0x80).count();
        boolean spaced = text.indexOf('\n') >= 0 || text.indexOf(' ') >= 0;
        return odd * 100 <= text.length() && (spaced || ascii * 2 > text.length());
    }
}
