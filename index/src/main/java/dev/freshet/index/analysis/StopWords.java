package dev.freshet.index.analysis;

import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.analysis.en.EnglishAnalyzer;

/** The words of a query that say nothing of its subject. */
final class StopWords {
    /** Questions are full of these and documents are not, so BM25 would take them for rare and telling. */
    private static final Set<String> QUESTION_WORDS = Set.of(("what which who whom whose when where why how "
                    + "i me my we us our you your am were been being do does did has have had "
                    + "can could should would from about")
            .split(" "));

    private StopWords() {}

    /** Tells which words of this query to search for. Capitals among lower case mark a name, such as IT or WHO. */
    static Predicate<String> contentOf(String query) {
        boolean capitalsStandOut = !isUpperCase(query);
        return word -> !contains(word) || (capitalsStandOut && word.length() > 1 && isUpperCase(word));
    }

    private static boolean contains(String word) {
        String lowerCase = word.toLowerCase(Locale.ROOT);
        return EnglishAnalyzer.ENGLISH_STOP_WORDS_SET.contains(lowerCase) || QUESTION_WORDS.contains(lowerCase);
    }

    private static boolean isUpperCase(String text) {
        return text.chars().noneMatch(Character::isLowerCase);
    }
}
