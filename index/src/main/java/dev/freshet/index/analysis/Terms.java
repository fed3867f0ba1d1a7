package dev.freshet.index.analysis;

import dev.freshet.index.analysis.Token.Script;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns text into search terms. Indexes take these as they are, and analyse nothing themselves.
 *
 * <p>Stop words are indexed, and dropped from queries instead. That way "IT" and "The Who" can still be found.
 */
public final class Terms {
    /** Rises when the same text would be indexed under other terms. */
    public static final int VERSION = 1;

    /** Weight by repetition needs nothing of an index but BM25 on one field. */
    private static final int TITLE_REPEATS = 3;

    private static final int SECTION_REPEATS = 2;

    private Terms() {}

    /** The same for all spellings that differ only in letter case. */
    public static String foldCase(String text) {
        return Words.foldCase(text);
    }

    /** The terms to index a text under, with repeats. None is empty or holds white space. */
    public static List<String> of(String text) {
        List<String> terms = new ArrayList<>();
        Words words = new Words(terms, word -> true);
        for (Token token : Token.split(text)) {
            if (token.script() == Script.SPACED) {
                words.add(token.text());
            } else {
                Grams.addForIndex(token.text(), terms);
            }
        }
        return terms;
    }

    /** The terms of a passage's text, section path and title, each as often as it should weigh. */
    public static List<String> ofPassage(Chunk passage) {
        List<String> terms = of(passage.getText());
        repeat(of(String.join("\n", passage.getSection())), SECTION_REPEATS, terms);
        repeat(of(passage.getInfo().getTitle()), TITLE_REPEATS, terms);
        return terms;
    }

    /** The terms to search for, with repeats. Stop words stay only if there is nothing else. */
    public static List<String> ofQuery(String text) {
        List<String> terms = new ArrayList<>();
        Words words = new Words(terms, StopWords.contentOf(text));
        for (Token token : Token.split(text)) {
            if (token.script() == Script.SPACED) {
                words.add(token.text());
            } else {
                Grams.addForQuery(token.text(), terms);
            }
        }
        return terms.isEmpty() ? of(text) : terms;
    }

    /**
     * The term of each whole identifier in a text, as it stands in {@link #of}: ticket keys, error codes, versions,
     * names from code, and paths. Ordinary words such as "long-term", "e.g." and "2nd" are none.
     */
    public static List<String> identifiers(String text) {
        return Token.split(text).stream()
                .filter(token -> token.script() == Script.SPACED && Identifiers.isIdentifier(token.text()))
                .map(token -> Words.whole(token.text()))
                .distinct()
                .toList();
    }

    /** How many of a query's words say something of its subject. A compound counts as one. */
    public static long countContentWords(String query) {
        return Token.split(query).stream()
                .map(Token::text)
                .distinct()
                .filter(StopWords.contentOf(query))
                .count();
    }

    private static void repeat(List<String> terms, int times, List<String> into) {
        for (int i = 0; i < times; i++) {
            into.addAll(terms);
        }
    }
}
