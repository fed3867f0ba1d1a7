package dev.freshet.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pieces of a WordPiece model, in two tries: those that start a word, and those that continue one. */
final class Vocabulary {
    private static final String CONTINUATION = "##";

    private final Node starts = new Node();
    private final Node continuations = new Node();

    Vocabulary(byte[] tokenizerJson) {
        try {
            JsonNode pieces = new ObjectMapper().readTree(tokenizerJson).at("/model/vocab");
            for (Map.Entry<String, JsonNode> entry : pieces.properties()) {
                String piece = entry.getKey();
                boolean continues = piece.startsWith(CONTINUATION);
                Node node = continues ? continuations : starts;
                for (int i = continues ? CONTINUATION.length() : 0; i < piece.length(); i++) {
                    node = node.childOrNew(piece.charAt(i));
                }
                node.id = entry.getValue().intValue();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Spells a word, taking the longest piece each time.
     *
     * @return how many ids were written, or 0 if the pieces cannot spell it
     */
    int spell(CharSequence word, int[] ids) {
        int count = 0;
        int from = 0;
        while (from < word.length()) {
            Node node = from == 0 ? starts : continuations;
            int to = from;
            for (int i = from; i < word.length() && node != null; i++) {
                node = node.child(word.charAt(i));
                if (node != null && node.id >= 0) {
                    ids[count] = node.id;
                    to = i + 1;
                }
            }
            if (to == from) {
                return 0;
            }
            count++;
            from = to;
        }
        return count;
    }

    private static final class Node {
        private char[] labels = {};
        private Node[] children = {};
        private int id = -1;

        @Nullable
        Node child(char label) {
            int at = Arrays.binarySearch(labels, label);
            return at < 0 ? null : children[at];
        }

        Node childOrNew(char label) {
            int at = Arrays.binarySearch(labels, label);
            if (at < 0) {
                at = -at - 1;
                int after = labels.length - at;
                labels = Arrays.copyOf(labels, labels.length + 1);
                children = Arrays.copyOf(children, labels.length);
                System.arraycopy(labels, at, labels, at + 1, after);
                System.arraycopy(children, at, children, at + 1, after);
                labels[at] = label;
                children[at] = new Node();
            }
            return children[at];
        }
    }
}
