package dev.freshet.connectors.select;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Names that are bytes in no known encoding. An id must lead back to its bytes, and be no other file's. So a name that is
 * not UTF-8 is percent-encoded and put after {@code ./}, which no other path has in it. Any other name is its own id.
 */
public final class FileNames {
    private static final String ESCAPED = "./";
    private static final Pattern ESCAPED_NAME = Pattern.compile("(?<![^/])\\./([^/]*)");
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private FileNames() {}

    /** @param path its names are separated by slashes */
    public static String idOf(byte[] path) {
        return Stream.of(new String(path, ISO_8859_1).split("/", -1))
                .map(name -> name.getBytes(ISO_8859_1))
                .map(name -> isUtf8(name) ? new String(name, UTF_8) : ESCAPED + percentEncode(name))
                .collect(Collectors.joining("/"));
    }

    public static boolean isEscaped(String id) {
        return id.contains(ESCAPED) && ESCAPED_NAME.matcher(id).find();
    }

    /** The reverse of {@link #idOf}. */
    public static byte[] bytesOf(String id) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher name = ESCAPED_NAME.matcher(id);
        int at = 0;
        while (name.find()) {
            bytes.writeBytes(id.substring(at, name.start()).getBytes(UTF_8));
            bytes.writeBytes(percentDecode(name.group(1)));
            at = name.end();
        }
        bytes.writeBytes(id.substring(at).getBytes(UTF_8));
        return bytes.toByteArray();
    }

    /** For titles and patterns. */
    public static String readable(String id) {
        return isEscaped(id) ? readable(bytesOf(id)) : id;
    }

    /** UTF-8, with each byte that is not read as Windows-1252. */
    public static String readable(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CharsetDecoder decoder = UTF_8.newDecoder();
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WESTERN));
        }
        return out.flip().toString();
    }

    /** A .gitignore in which names read as {@link #readable} gives them. One in UTF-16 stays as it is. */
    public static byte[] readableRules(byte[] rules) {
        boolean wide = rules.length >= 2 && (rules[0] & 0xFE) == 0xFE && (rules[1] & 0xFE) == 0xFE;
        return wide ? rules : readable(rules).getBytes(UTF_8);
    }

    public static boolean isUtf8(byte[] bytes) {
        return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
    }

    /** As a path in a URL. */
    public static String percentEncode(byte[] path) {
        return URLEncoder.encode(new String(path, ISO_8859_1), ISO_8859_1)
                .replace("+", "%20")
                .replace("%2F", "/");
    }

    /** A percent sign that starts no escape stays. */
    public static byte[] percentDecode(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), ISO_8859_1)
                .getBytes(ISO_8859_1);
    }
}
