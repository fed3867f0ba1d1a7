package dev.freshet.models;

/** Some 20,000 common English words and names: those that BERT's vocabulary has whole. */
public final class EnglishWords {
    private EnglishWords() {}

    public static boolean has(String word) {
        return word.chars().allMatch(c -> c <= Byte.MAX_VALUE) && WordPiece.INSTANCE.isOnePiece(word);
    }
}
