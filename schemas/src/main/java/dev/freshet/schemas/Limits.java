package dev.freshet.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Map;

/** What a document may hold. Anything within these limits fits every topic and every index. */
public final class Limits {
    public static final int TEXT_BYTES = 20 << 20;
    /** Leaves room beside the text for the outline and the record's other fields. */
    public static final int RECORD_BYTES = 32 << 20;

    /** One pushed document's JSON. Escapes can make it three times the size of its text. */
    public static final int JSON_BYTES = 64 << 20;

    public static final long BULK_BYTES = 1L << 30;
    /** Larger files are refused unread. */
    public static final int FILE_BYTES = 100 << 20;

    /** Anyone can send one, and it must be read whole before its signature can be checked. */
    public static final int WEBHOOK_BYTES = 2 << 20;

    public static final int ID_BYTES = 2048;
    public static final int TITLE_BYTES = 2048;
    public static final int URL_BYTES = 4096;
    /** For a type, an author, a reader, and a metadata key. */
    public static final int LABEL_BYTES = 512;
    /** For authors and metadata together, which every chunk repeats. */
    public static final int ATTRIBUTE_BYTES = 16 << 10;

    public static final int READERS = 50_000;

    private Limits() {}

    /** @throws InvalidInputException naming the field that is out of bounds */
    public static void check(Document document) {
        DocumentInfo info = document.getInfo();
        // Several times as quick as counting, which matters on a stream thread.
        long text = document.getText().getBytes(UTF_8).length;
        if (text > TEXT_BYTES) {
            throw new TooLargeException("'text' is %d bytes; the limit is %d".formatted(text, TEXT_BYTES));
        }
        checkLength("title", info.getTitle(), TITLE_BYTES);
        checkLength("url", requireNonNullElse(info.getUrl(), ""), URL_BYTES);
        long attributes = checkLength("type", info.getType(), LABEL_BYTES);
        for (String author : info.getAuthors()) {
            attributes += checkLength("authors", author, LABEL_BYTES) + 1;
        }
        for (Map.Entry<String, List<String>> entry : info.getMetadata().entrySet()) {
            attributes += checkLength("metadata", entry.getKey(), LABEL_BYTES) + 1;
            attributes += entry.getValue().stream()
                    .mapToLong(value -> utf8Length(value) + 1)
                    .sum();
        }
        if (attributes > ATTRIBUTE_BYTES) {
            throw new InvalidInputException("'metadata' and 'authors' are %d bytes together; the limit is %d"
                    .formatted(attributes, ATTRIBUTE_BYTES));
        }
    }

    static long checkLength(String field, String value, int limit) {
        long bytes = utf8Length(value);
        if (bytes > limit) {
            throw new InvalidInputException("'%s' is %d bytes; the limit is %d".formatted(field, bytes, limit));
        }
        return bytes;
    }

    public static long utf8Length(CharSequence text) {
        long bytes = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
        }
        return bytes;
    }

    /** The longest prefix within a number of UTF-8 bytes, cut between characters. */
    public static String cut(String text, int maxBytes) {
        CharBuffer chars = CharBuffer.wrap(text);
        UTF_8.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(chars, ByteBuffer.allocate(maxBytes), true);
        return text.substring(0, chars.position());
    }
}
