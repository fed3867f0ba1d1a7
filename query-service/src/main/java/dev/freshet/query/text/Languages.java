package dev.freshet.query.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.freshet.models.EnglishWords;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.cz.CzechAnalyzer;
import org.apache.lucene.analysis.da.DanishAnalyzer;
import org.apache.lucene.analysis.de.GermanAnalyzer;
import org.apache.lucene.analysis.es.SpanishAnalyzer;
import org.apache.lucene.analysis.fi.FinnishAnalyzer;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.hu.HungarianAnalyzer;
import org.apache.lucene.analysis.id.IndonesianAnalyzer;
import org.apache.lucene.analysis.it.ItalianAnalyzer;
import org.apache.lucene.analysis.nl.DutchAnalyzer;
import org.apache.lucene.analysis.no.NorwegianAnalyzer;
import org.apache.lucene.analysis.pt.PortugueseAnalyzer;
import org.apache.lucene.analysis.ro.RomanianAnalyzer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.sv.SwedishAnalyzer;
import org.apache.lucene.analysis.tr.TurkishAnalyzer;

/** Tells text that an English model cannot judge. Text with no sign of any language, such as a list of names, is English. */
public final class Languages {
    private static final Pattern WORD = Pattern.compile("\\p{L}+");

    private static final CharArraySet ENGLISH = english();

    /** Words of which any text has many. */
    private static final List<CharArraySet> FUNCTION_WORDS = List.of(
            CzechAnalyzer.getDefaultStopSet(),
            DanishAnalyzer.getDefaultStopSet(),
            DutchAnalyzer.getDefaultStopSet(),
            FinnishAnalyzer.getDefaultStopSet(),
            FrenchAnalyzer.getDefaultStopSet(),
            GermanAnalyzer.getDefaultStopSet(),
            HungarianAnalyzer.getDefaultStopSet(),
            IndonesianAnalyzer.getDefaultStopSet(),
            ItalianAnalyzer.getDefaultStopSet(),
            NorwegianAnalyzer.getDefaultStopSet(),
            PortugueseAnalyzer.getDefaultStopSet(),
            RomanianAnalyzer.getDefaultStopSet(),
            SpanishAnalyzer.getDefaultStopSet(),
            SwedishAnalyzer.getDefaultStopSet(),
            TurkishAnalyzer.getDefaultStopSet());

    private Languages() {}

    public static boolean isForeign(String text) {
        List<String> words = wordsOf(text);
        long letters = words.stream().mapToLong(String::length).sum();
        long inOtherScripts = words.stream()
                .flatMapToInt(String::codePoints)
                .filter(c -> c > Byte.MAX_VALUE && Character.UnicodeScript.of(c) != Character.UnicodeScript.LATIN)
                .count();
        if (inOtherScripts * 4 > letters) {
            return true;
        }
        long unknown = words.stream().filter(word -> !EnglishWords.has(word)).count();
        long english = words.stream().filter(ENGLISH::contains).count();
        long accented = words.stream()
                .filter(word -> word.chars().anyMatch(c -> c > Byte.MAX_VALUE))
                .count();
        long foreign = FUNCTION_WORDS.stream()
                .mapToLong(language -> words.stream().filter(language::contains).count())
                .max()
                .orElse(0);
        if (english == 0 && words.size() > 3 && unknown * 4 >= words.size() * 3L) {
            return true;
        }
        // Jargon has many unknown words too, and "do", "me" and "was" are function words elsewhere, so it takes both
        // signs.
        return unknown * 4 > words.size()
                && foreign + accented > Math.max(english + words.size() / 10, words.size() > 3 ? 1 : 0);
    }

    /** The function words of the language that a text is in, which say nothing of its subject. None for English. */
    public static List<String> functionWordsIn(String text) {
        if (!isForeign(text)) {
            return List.of();
        }
        List<String> words = wordsOf(text);
        return FUNCTION_WORDS.stream()
                .map(language -> words.stream().filter(language::contains).toList())
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
    }

    private static List<String> wordsOf(String text) {
        return WORD.matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static CharArraySet english() {
        try (InputStream list = SnowballFilter.class.getResourceAsStream("english_stop.txt")) {
            return WordlistLoader.getSnowballWordSet(requireNonNull(list), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
