package dev.freshet.connectors.extract.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.freshet.connectors.UnreadableException;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text with LF line ends and composed accents. It believes, in this order: a byte-order mark, the
 * shape of UTF-16, valid UTF-8, a declared charset, the configured one, and its own guess. A declaration comes late
 * because editors save a file again without changing it.
 */
public final class Decoder {
    public static final Charset WESTERN = Charset.forName("windows-1252");

    private static final int HEAD_BYTES = 8192;
    private static final int UNWRITTEN_BYTES = 256;
    private static final Pattern DECLARATION = Pattern.compile(
            "(?i)(?:<meta\\s[^<>]{0,200}?charset|<\\?xml\\s[^<>]{0,60}?encoding|\\A(?:.*\\R)?#.{0,40}?coding)"
                    + "\\s{0,9}[=:]\\s{0,9}[\"']?([\\w-]{2,40})");
    private static final Pattern COLOURS = Pattern.compile("\u001b\\[[\\d;]{0,40}[mK]");
    /** Programs that declare these write Microsoft's supersets of them, and browsers read them so. */
    private static final Map<String, String> SUPERSETS = Map.of(
            "ISO-8859-1", "windows-1252",
            "ISO-8859-9", "windows-1254",
            "TIS-620", "x-windows-874",
            "GB2312", "GB18030",
            "Shift_JIS", "windows-31j",
            "EUC-KR", "x-windows-949");

    private Decoder() {}

    /**
     * @param declared the charset that came with the bytes, as in an HTTP header
     * @param fallback the code page to use instead of guessing
     * @throws UnreadableException if they are cut off in the middle of a character
     */
    public static Decoded decode(byte[] bytes, @Nullable String declared, @Nullable Charset fallback)
            throws UnreadableException {
        Optional<Charset> wide = WideText.charsetOf(bytes);
        if (wide.isPresent()) {
            if (bytes.length % 2 == 1 && bytes[bytes.length - 1] != '\n') {
                throw cutOff();
            }
            return certain(new String(bytes, 0, bytes.length & ~1, wide.get()));
        }
        Utf8 utf8 = Utf8.read(bytes);
        if (utf8.strays() == 0) {
            boolean shifted = utf8.sequences() == 0 && utf8.text().contains("\u001b$B");
            return certain(shifted ? new String(bytes, Charset.forName("ISO-2022-JP")) : utf8.text());
        }
        boolean marked = utf8.text().startsWith("\ufeff");
        if (utf8.endsInsideCharacter() && (marked || utf8.sequences() > 2)) {
            throw cutOff();
        }
        boolean mostlyUtf8 = utf8.sequences() >= utf8.strays();
        Optional<Charset> named = charset(declared).or(() -> declaredIn(bytes)).filter(Decoder::isLegacy);
        if (marked || (mostlyUtf8 && named.isEmpty())) {
            return certain(utf8.text());
        }
        Charset known = named.orElse(fallback);
        if (known != null) {
            return certain(new String(bytes, known));
        }
        Charset guess = CodePages.guess(bytes);
        return new Decoded(clean(new String(bytes, guess)), guess);
    }

    /** Whether the bytes are text in some encoding, to judge by their start. */
    public static boolean isText(byte[] bytes) {
        int length = Math.min(bytes.length, HEAD_BYTES);
        String head = new String(bytes, 0, length, WideText.charsetOf(bytes).orElse(ISO_8859_1));
        long nulls = head.chars().filter(c -> c == 0).count();
        long controls = head.chars().filter(c -> c != 0 && isBinary(c)).count();
        return nulls <= head.length() / 2 && controls <= 2 + head.length() / 50;
    }

    /** A program that copies or downloads a file may give it its full size first, and fill it afterwards. */
    public static boolean endsUnwritten(byte[] bytes) {
        int from = Math.max(0, bytes.length - UNWRITTEN_BYTES);
        return IntStream.range(from, bytes.length).allMatch(i -> bytes[i] == 0);
    }

    /** The charset that a label stands for, if Java knows it. */
    public static Optional<Charset> charset(@Nullable String label) {
        try {
            return Optional.ofNullable(label)
                    .map(name -> Charset.forName(name.strip()).name())
                    .map(name -> Charset.forName(SUPERSETS.getOrDefault(name, name)));
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }

    static boolean isBinary(int c) {
        return c < '\b' || (c > '\r' && c < 0x1a);
    }

    private static Optional<Charset> declaredIn(byte[] bytes) {
        Matcher declaration = DECLARATION.matcher(new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1));
        return declaration.find() ? charset(declaration.group(1)) : Optional.empty();
    }

    /** The bytes have already been found not to be Unicode or ASCII, whatever they say. */
    private static boolean isLegacy(Charset charset) {
        return !charset.name().startsWith("UTF") && !charset.equals(US_ASCII);
    }

    private static Decoded certain(String text) {
        return new Decoded(clean(text), null);
    }

    private static String clean(String text) {
        String clean = text.replace("\ufeff", "")
                .replace("\0", "")
                .replace("\u001a", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        if (clean.indexOf('\u001b') >= 0) {
            clean = COLOURS.matcher(clean).replaceAll("");
        }
        return Accents.composed(clean);
    }

    private static UnreadableException cutOff() {
        return UnreadableException.damaged("The file ends in the middle of a character");
    }
}
