package dev.freshet.models;

import java.text.Normalizer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The built-in model's tokenizer: BERT's uncased WordPiece, in one pass and constant memory.
 *
 * <p>Every document goes through it more than once, and Hugging Face's native library is many times slower. A test holds
 * the two to the same ids. They differ on purpose in one way: "[SEP]" in a text is text here, not a marker.
 */
final class WordPiece implements TokenCounter {
    static final WordPiece INSTANCE = new WordPiece();

    private static final int UNKNOWN = 100;
    private static final int CLS = 101;
    private static final int SEP = 102;
    /** The model reads a longer word as one unknown token. */
    private static final int MAX_WORD_CHARS = 100;

    private final Vocabulary vocabulary = new Vocabulary(BuiltinFiles.tokenizer());

    private WordPiece() {}

    @Override
    public int count(String text) {
        return new Scan(id -> {}).read(text);
    }

    /** The text's first tokens, between the model's two markers. */
    long[] encode(String text, int maxTokens) {
        IntStream.Builder ids = IntStream.builder().add(CLS);
        new Scan(ids).read(text);
        return IntStream.concat(ids.build().limit(1L + maxTokens), IntStream.of(SEP))
                .asLongStream()
                .toArray();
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
