package dev.freshet.milvus;

import static java.util.stream.Collectors.joining;

import dev.freshet.schemas.Hashes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Terms as a text that Milvus's standard analyser splits back into just those terms.
 *
 * @param whole false if some terms did not fit
 */
record TermText(String text, boolean whole) {
    private static final Pattern LEFT_ALONE = Pattern.compile("[a-z0-9]{1,32}");
    private static final int HASH_DIGITS = 13;

    /** When space runs out, repeats go first and then the earliest terms, since a passage's title comes last. */
    static TermText of(List<String> terms) {
        List<String> words = new ArrayList<>(terms.stream().map(TermText::word).toList());
        String text = String.join(" ", words);
        if (text.length() <= MilvusLimits.STRING_BYTES) {
            return new TermText(text, true);
        }
        Collections.reverse(words);
        String distinct = words.stream().distinct().collect(joining(" "));
        return distinct.length() <= MilvusLimits.STRING_BYTES
                ? new TermText(distinct, true)
                : new TermText(distinct.substring(0, distinct.lastIndexOf(' ', MilvusLimits.STRING_BYTES)), false);
    }

    /** Analysers differ on punctuation, marks and scripts, but agree on plain letters and digits. */
    private static String word(String term) {
        return LEFT_ALONE.matcher(term).matches()
                ? term
                : Long.toString(Long.parseLong(Hashes.of(term), 0, HASH_DIGITS, 16), Character.MAX_RADIX);
    }
}
