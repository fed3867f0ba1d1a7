package dev.freshet.index.analysis;

import dev.freshet.schemas.Hashes;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.tartarus.snowball.ext.EnglishStemmer;

/**
 * Collects the terms of words and of compounds. A compound is taken apart one kind of joiner at a time, and every
 * stage is a term: {@code docs/PAY-123.md} also gives {@code pay-123.md}, {@code pay-123} and {@code pay}.
 */
final class Words {
    /** A longer term is replaced by its hash, so it is still found whole. */
    private static final int MAX_TERM_CHARS = 64;

    /** From the loosest bond to the tightest. */
    private static final List<Pattern> JOINERS =
            List.of(Pattern.compile("[/\\\\:@]+"), Pattern.compile("\\.+"), Pattern.compile("[-_]+"));

    /** Accents, and the optional vowels of Hebrew and Arabic. Other scripts' marks tell words apart. */
    private static final Pattern ACCENTS =
            Pattern.compile("[\\u0300-\\u036F\\u0591-\\u05C7\\u064B-\\u065F\\u0670\\uFE00-\\uFE0F]");

    private final EnglishStemmer stemmer = new EnglishStemmer();
    private final List<String> terms;
    private final Predicate<String> wanted;

    /** @param wanted is asked about each plain word, as it was written */
    Words(List<String> terms, Predicate<String> wanted) {
        this.terms = terms;
        this.wanted = wanted;
    }

    /** The term for exactly this spelling, letter case and accents aside. */
    static String whole(String token) {
        String folded = fold(token).replace('\\', '/');
        return folded.length() > MAX_TERM_CHARS || folded.isEmpty() ? Hashes.of(folded) : folded;
    }

    void add(String token) {
        if (isOneWord(token)) {
            addWord(token);
            return;
        }
        for (Pattern joiner : JOINERS) {
            String[] parts = joiner.split(token, -1);
            if (parts.length > 1) {
                terms.add(whole(token));
                for (String part : parts) {
                    if (!part.isEmpty()) {
                        add(part);
                    }
                }
                Identifiers.keysWithin(token, parts).forEach(key -> terms.add(whole(key)));
                return;
            }
        }
        addWord(token);
    }

    private void addWord(String word) {
        List<String> parts = word.length() > MAX_TERM_CHARS ? List.of(word) : Identifiers.partsOf(word);
        if (parts.size() == 1) {
            addPlain(word);
            return;
        }
        // The stem meets the same name typed in lower case. The spelling tells getUser from getUsers.
        String whole = whole(word);
        String stem = stem(whole);
        terms.add(whole);
        if (!stem.equals(whole)) {
            terms.add(stem);
        }
        parts.forEach(this::addPlain);
    }

    private void addPlain(String word) {
        if (wanted.test(word)) {
            terms.add(stem(whole(word)));
        }
    }

    private String stem(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (Character.isDigit(word.charAt(i))) {
                return word;
            }
        }
        stemmer.setCurrent(word);
        stemmer.stem();
        return stemmer.getCurrent();
    }

    private static boolean isOneWord(String token) {
        for (int i = 0; i < token.length(); i++) {
            if (!Character.isLetterOrDigit(token.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static String fold(String word) {
        if (isAscii(word)) {
            return word.toLowerCase(Locale.ROOT);
        }
        char[] bare = ACCENTS.matcher(Normalizer.normalize(word, Normalizer.Form.NFD))
                .replaceAll("")
                .toCharArray();
        char[] folded = new char[bare.length * 4];
        int length = ASCIIFoldingFilter.foldToASCII(bare, 0, folded, 0, bare.length);
        return foldCase(new String(folded, 0, length));
    }

    /** By way of upper case, which unites the likes of σ and ς. */
    static String foldCase(String text) {
        return text.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    static boolean isAscii(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (word.charAt(i) > Byte.MAX_VALUE) {
                return false;
            }
        }
        return true;
    }
}
