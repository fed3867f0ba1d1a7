package dev.freshet.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The built-in model's tokenizer: BERT's uncased WordPiece, in one pass and constant memory.
 *
 * <p>Every document goes through it more than once, and Hugging Face's native library is many times slower. A test holds
 * the two to the same ids. They differ on purpose in one way: "[SEP]" in a text is text here, not a marker.
 */
final class WordPiece implements Tokenizer {
    static final WordPiece INSTANCE = new WordPiece();

    private static final int UNKNOWN = 100;
    private static final int CLS = 101;
    private static final int SEP = 102;
    /** The model reads a longer word as one unknown token. */
    private static final int MAX_WORD_CHARS = 100;

    /** More than this vocabulary takes, however it is laid out. */
    private static final int MAX_FILE_BYTES = 2 << 20;

    private final Vocabulary vocabulary = new Vocabulary(BuiltinFiles.tokenizer());

    private WordPiece() {}

    @Override
    public int count(String text) {
        return new Scan(id -> {}).read(text);
    }

    @Override
    public long[] encode(String text, int maxTokens) {
        IntStream.Builder ids = IntStream.builder().add(CLS);
        new Scan(ids).read(text);
        return IntStream.concat(ids.build().limit(1L + maxTokens), IntStream.of(SEP))
                .asLongStream()
                .toArray();
    }

    /** @param maxTokens for both texts and their three markers */
    PairTokenizer.Pair pair(String first, String second, int maxTokens) {
        int room = maxTokens - 3;
        long[] head = encode(first, Math.max(room / 2, room - count(second)));
        long[] tail = encode(second, room - (head.length - 2));
        long[] ids = Arrays.copyOf(head, head.length + tail.length - 1);
        System.arraycopy(tail, 1, ids, head.length, tail.length - 1);
        long[] types = new long[ids.length];
        Arrays.fill(types, head.length, types.length, 1);
        return new PairTokenizer.Pair(LongBuffer.wrap(ids), LongBuffer.wrap(types));
    }

    boolean isOnePiece(String word) {
        long[] ids = encode(word, 2);
        return ids.length == 3 && ids[1] != UNKNOWN;
    }

    /** Whether a tokenizer.json would give the same ids. */
    static boolean isDescribedBy(Path file) {
        ObjectMapper json = new ObjectMapper();
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                return false;
            }
            JsonNode own = json.readTree(BuiltinFiles.tokenizer());
            JsonNode other = json.readTree(file.toFile());
            return Stream.of("normalizer", "pre_tokenizer", "post_processor", "model")
                    .allMatch(part -> own.path(part).equals(other.path(part)));
        } catch (IOException e) {
            // Loading it will say what is wrong.
            return false;
        }
    }

    private final class Scan {
        private final IntConsumer out;
        private final StringBuilder word = new StringBuilder();
        private final int[] ids = new int[MAX_WORD_CHARS];
        private int count;

        Scan(IntConsumer out) {
            this.out = out;
        }

        int read(String text) {
            for (int i = 0; i < text.length(); ) {
                int c = text.codePointAt(i);
                i += Character.charCount(c);
                if (c >= 'a' && c <= 'z') {
                    // Most of any text, and nothing below applies to it.
                    extendWord(c);
                } else if (c == ' ' || c == '\t' || c == '\n' || c == '\r' || Character.isSpaceChar(c)) {
                    endWord();
                } else if (!isIgnored(c)) {
                    decompose(c);
                }
            }
            endWord();
            return count;
        }

        private void decompose(int c) {
            if (c < 0x80) {
                append(c);
                return;
            }
            String parts = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFD);
            for (int i = 0; i < parts.length(); ) {
                int part = parts.codePointAt(i);
                i += Character.charCount(part);
                if (Character.getType(part) != Character.NON_SPACING_MARK) {
                    append(part);
                }
            }
        }

        private void append(int c) {
            boolean standsAlone = isPunctuation(c) || isIdeograph(c);
            if (standsAlone) {
                endWord();
            }
            extendWord(Character.toLowerCase(c));
            if (standsAlone) {
                endWord();
            }
        }

        private void extendWord(int c) {
            if (word.length() <= MAX_WORD_CHARS) {
                word.appendCodePoint(c);
            }
        }

        private void endWord() {
            if (word.isEmpty()) {
                return;
            }
            int pieces = word.length() > MAX_WORD_CHARS ? 0 : vocabulary.spell(word, ids);
            if (pieces == 0) {
                ids[pieces++] = UNKNOWN;
            }
            for (int i = 0; i < pieces; i++) {
                out.accept(ids[i]);
            }
            count += pieces;
            word.setLength(0);
        }
    }

    private static boolean isIgnored(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.FORMAT, Character.PRIVATE_USE, Character.SURROGATE -> true;
            default -> c == 0xFFFD;
        };
    }

    private static boolean isPunctuation(int c) {
        return switch (Character.getType(c)) {
            case Character.CONNECTOR_PUNCTUATION,
                    Character.DASH_PUNCTUATION,
                    Character.START_PUNCTUATION,
                    Character.END_PUNCTUATION,
                    Character.INITIAL_QUOTE_PUNCTUATION,
                    Character.FINAL_QUOTE_PUNCTUATION,
                    Character.OTHER_PUNCTUATION -> true;
            default -> c < 0x80 && !Character.isLetterOrDigit(c);
        };
    }

    /** The blocks that BERT treats as Chinese. */
    private static boolean isIdeograph(int c) {
        return (c >= 0x3400 && c <= 0x4DBF)
                || (c >= 0x4E00 && c <= 0x9FFF)
                || (c >= 0xF900 && c <= 0xFAFF)
                || (c >= 0x20000 && c <= 0x2A6DF)
                || (c >= 0x2A700 && c <= 0x2B81F)
                || (c >= 0x2B920 && c <= 0x2CEAF)
                || (c >= 0x2F800 && c <= 0x2FA1F);
    }
}
