package dev.freshet.query.search;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.analysis.Terms;
import dev.freshet.models.EnglishWords;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/**
 * Corrects the words of a query that no readable passage has. It has no dictionary of the index: every correction is a
 * word from a passage that a search has just given this asker, so none can betray a document. Not thread-safe.
 */
final class Typos {
    /** Letters alone, between spaces or the punctuation of prose. So no identifier, acronym, address or quoted word. */
    private static final Pattern PLAIN_WORD =
            Pattern.compile("(?<![^\\s(])\\p{L}\\p{Ll}{3,23}+(?=[?!.,;:)]*+(?:\\s|$))");

    private static final Pattern QUOTED = Pattern.compile("`[^`]*`|\"[^\"]*\"");
    private static final Pattern WORD = Pattern.compile("(?<![\\p{L}\\d_])\\p{L}{4,26}+(?![\\p{L}\\d_])");

    /** Each costs a search or two, and a query with more is a pasted text. */
    private static final int MOST_SUSPECTS = 6;

    private static final int PASSAGES = 20;
    private static final int LETTERS_FOR_TWO_EDITS = 9;

    private final SearchIndex index;
    private final ReadScope scope;
    private final List<Chunk> found;

    /** @param found for the query as it was typed */
    Typos(SearchIndex index, ReadScope scope, List<Hit> found) {
        this.index = index;
        this.scope = scope.with(Filters.NONE);
        this.found = found.stream().map(Hit::chunk).toList();
    }

    /** Quick, and false for most queries. */
    static boolean mayBeIn(String query) {
        return !plainWordsOf(query).allMatch(Typos::isEnglish);
    }

    private static Stream<String> plainWordsOf(String query) {
        return PLAIN_WORD
                .matcher(QUOTED.matcher(query).replaceAll("\"\""))
                .results()
                // A letter more or less makes another person of a short name.
                .filter(word -> word.start() == 0 || !word.group().matches("\\p{Lu}.{0,5}"))
                .map(word -> lowerCase(word.group()))
                .distinct();
    }

    private static boolean isEnglish(String word) {
        return EnglishWords.has(word) || EnglishWords.has(word.replaceFirst("(?<=.{5})(?:s|ed|ing)$", ""));
    }

    /** Empty if there is nothing to correct. */
    Optional<String> correct(String query) {
        Map<Boolean, List<String>> byEnglish = plainWordsOf(query).collect(Collectors.partitioningBy(Typos::isEnglish));
        Map<String, String> corrections = correctAll(byEnglish.getOrDefault(false, List.of()));
        if (corrections.isEmpty()) {
            return Optional.empty();
        }
        // A slip can make another real word. That is suspected only of someone who has slipped already.
        corrections.putAll(correctAll(byEnglish.getOrDefault(true, List.of())));
        return Optional.of(PLAIN_WORD.matcher(query).replaceAll(typed -> {
            String right = corrections.getOrDefault(lowerCase(typed.group()), typed.group());
            return Character.isUpperCase(typed.group().charAt(0))
                    ? Character.toUpperCase(right.charAt(0)) + right.substring(1)
                    : right;
        }));
    }

    private Map<String, String> correctAll(List<String> words) {
        Map<String, String> corrections = new HashMap<>();
        words.stream()
                .filter(word -> Terms.countContentWords(word) == 1 && !isIn(found, word))
                .limit(MOST_SUSPECTS)
                .forEach(word -> correctionOf(word).ifPresent(right -> corrections.put(word, right)));
        return corrections;
    }

    private Optional<String> correctionOf(String word) {
        List<Chunk> sameStem = search(word);
        if (!sameStem.isEmpty()) {
            // "reimbursment" has the stem of "reimbursement". So has "reimbursed", but that only ends otherwise.
            String ending = word.substring(word.length() - 3);
            return isIn(sameStem, word)
                    ? Optional.empty()
                    : nearest(
                            word,
                            sameStem,
                            other -> other.endsWith(ending)
                                    && Math.abs(other.length() - word.length()) <= 1
                                    && Terms.of(other).equals(Terms.of(word)));
        }
        List<Chunk> passages = new ArrayList<>(search(String.join(" ", oneEditFrom(word))));
        passages.addAll(found);
        return nearest(word, passages, other -> true);
    }

    /** The fewest edits away, then with letters swapped or left out rather than wrong, and then the most used. */
    private static Optional<String> nearest(String word, List<Chunk> passages, Predicate<String> allowed) {
        DamerauLevenshteinDistance edits =
                new DamerauLevenshteinDistance(word.length() < LETTERS_FOR_TWO_EDITS ? 1 : 2);
        Map<String, Long> uses = passages.stream()
                .flatMap(passage -> WORD.matcher(textOf(passage)).results().map(MatchResult::group))
                .filter(other -> startsAlike(word, other) && edits.apply(word, other) > 0)
                .collect(Collectors.groupingBy(other -> other, Collectors.counting()));
        return uses.keySet().stream()
                .filter(allowed)
                // With another letter, a word this short is mostly another word: "wifi" is not "wife".
                .filter(other -> word.length() > 4 || hasEveryLetter(other, word))
                .min(Comparator.<String>comparingInt(other -> edits.apply(word, other))
                        .thenComparing(other -> !hasEveryLetter(other, word))
                        .thenComparing(other -> -uses.getOrDefault(other, 0L))
                        .thenComparing(Comparator.naturalOrder()));
    }

    private static boolean hasEveryLetter(String other, String word) {
        return word.chars().allMatch(letter -> other.indexOf(letter) >= 0);
    }

    /** People seldom get the first letter wrong, and another start mostly makes another word: "untested" is not "tested". */
    private static boolean startsAlike(String word, String other) {
        return word.charAt(0) == other.charAt(0)
                || (word.charAt(0) == other.charAt(1) && word.charAt(1) == other.charAt(0));
    }

    private static Set<String> oneEditFrom(String word) {
        int[] alphabet = (alphabetOf(word) + word).chars().distinct().toArray();
        Set<String> variants = new LinkedHashSet<>();
        for (int at = 1; at <= word.length(); at++) {
            String head = word.substring(0, at);
            String tail = word.substring(at);
            for (int letter : alphabet) {
                variants.add(head + (char) letter + tail);
            }
            if (!tail.isEmpty()) {
                variants.add(head + tail.substring(1));
                variants.add(head.substring(0, at - 1) + tail.charAt(0) + head.charAt(at - 1) + tail.substring(1));
                for (int letter : alphabet) {
                    variants.add(head + (char) letter + tail.substring(1));
                }
            }
        }
        return variants;
    }

    /** Terms have no accents, so plain letters find accented words too. */
    private static String alphabetOf(String word) {
        return switch (Character.UnicodeScript.of(word.charAt(0))) {
            case CYRILLIC -> "абвгдежзиклмнопрстуфхцчшщъыьэюяі";
            case GREEK -> "αβγδεζηθικλμνξοπρστυφχψω";
            default -> "abcdefghijklmnopqrstuvwxyz";
        };
    }

    private List<Chunk> search(String words) {
        return index.searchKeyword(words, scope, PASSAGES).stream()
                .map(SearchIndex.Hit::chunk)
                .toList();
    }

    private static boolean isIn(List<Chunk> passages, String word) {
        Pattern whole = Pattern.compile("(?<!\\p{L})" + word + "(?!\\p{L})");
        return passages.stream()
                .map(Typos::textOf)
                .anyMatch(text -> text.contains(word) && whole.matcher(text).find());
    }

    private static String textOf(Chunk passage) {
        return lowerCase(
                Stream.concat(Stream.of(passage.getInfo().getTitle(), passage.getText()), passage.getSection().stream())
                        .collect(Collectors.joining("\n")));
    }

    private static String lowerCase(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
