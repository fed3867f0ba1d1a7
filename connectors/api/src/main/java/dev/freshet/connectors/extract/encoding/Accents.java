package dev.freshet.connectors.extract.encoding;

import java.text.Normalizer;

/** Joins letters and their accents, which macOS and some PDFs store apart. */
public final class Accents {
    /** Unicode's own bound for text that can be normalised in linear time. No language needs more. */
    private static final int MAX_MARKS = 30;

    private Accents() {}

    public static String composed(CharSequence text) {
        if (text.chars().allMatch(c -> c < 0x300)) {
            return text.toString();
        }
        StringBuilder bounded = new StringBuilder(text.length());
        int marks = 0;
        for (int i = 0; i < text.length(); ) {
            int c = Character.codePointAt(text, i);
            i += Character.charCount(c);
            int type = Character.getType(c);
            marks = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK ? marks + 1 : 0;
            if (marks <= MAX_MARKS) {
                bounded.appendCodePoint(c);
            }
        }
        return Normalizer.normalize(bounded, Normalizer.Form.NFC);
    }
}
