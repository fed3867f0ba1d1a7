package dev.freshet.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The key of the chunks and embedded topics, and a chunk's id in the index: {@code document:content:occurrence}.
 *
 * <p>A passage's content part is the hash of all that is embedded, so a passage keeps its key, and with it its vector,
 * wherever it moves in its document. A segment's content part is {@code text}, and its occurrence is its ordinal. A
 * document's heads have keys of the same form, with {@code head}.
 */
public record ChunkKey(String document, String content, int occurrence) {
    private static final String TEXT_SEGMENT = "text";
    private static final String HEAD = "head";
    private static final Pattern FORM = Pattern.compile("([0-9a-f]{32}):([0-9a-f]{32}|text|head):(0|[1-9][0-9]{0,8})");

    public static String contentOf(String title, List<String> section, String text) {
        List<String> parts = new ArrayList<>(List.of(title, text));
        parts.addAll(section);
        return Hashes.ofParts(parts);
    }

    public static ChunkKey ofTextSegment(String document, int ordinal) {
        return new ChunkKey(document, TEXT_SEGMENT, ordinal);
    }

    public static ChunkKey ofHead(String document) {
        return new ChunkKey(document, HEAD, 0);
    }

    /** A change of readers alone has a head of its own, so that it does not compact away the other's attributes. */
    public static ChunkKey ofReadersHead(String document) {
        return new ChunkKey(document, HEAD, 1);
    }

    public static ChunkKey parse(String key) {
        Matcher parts = FORM.matcher(key);
        if (!parts.matches()) {
            throw new InvalidInputException("The key is not of the form document:content:occurrence");
        }
        return new ChunkKey(parts.group(1), parts.group(2), Integer.parseInt(parts.group(3)));
    }

    public boolean isTextSegment() {
        return content.equals(TEXT_SEGMENT);
    }

    public boolean isHead() {
        return content.equals(HEAD);
    }

    public boolean isPassage() {
        return !isTextSegment() && !isHead();
    }

    /** The same partition as its document's. */
    public int partition(int partitions) {
        return Partitioning.ofHash(document, partitions);
    }

    @Override
    public String toString() {
        return document + ":" + content + ":" + occurrence;
    }
}
