package dev.freshet.query.search;

import dev.freshet.schemas.ChunkKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps one document from filling the results. It removes nothing: what it pushes down is still found further on. */
final class Diversity {
    /** Each further passage of a document keeps this share of what the one before kept. */
    private static final double FURTHER_PASSAGE = 0.88;

    private static final double NEAR_DUPLICATE = 0.3;

    /** The share of their words that two passages must have in common to be near-duplicates. */
    private static final double OVERLAP = 0.8;

    private static final Pattern NOT_WORD = Pattern.compile("[^\\p{L}\\p{N}]+");

    private Diversity() {}

    /** The best passages, after each has paid for those of its document that stand above it. */
    static List<Hit> top(List<Hit> ranked, int limit) {
        Map<String, List<Hit>> byDocument = new HashMap<>();
        Map<ChunkKey, Set<String>> words = new HashMap<>();
        Function<Hit, Set<String>> wordsOf = found -> words.computeIfAbsent(found.key(), key -> wordsOf(found));
        List<Hit> best = new ArrayList<>();
        for (Hit found : ranked) {
            if (best.size() >= limit && found.score() <= best.get(limit - 1).score()) {
                break;
            }
            List<Hit> above = byDocument.computeIfAbsent(found.key().document(), document -> new ArrayList<>());
            if (above.stream().anyMatch(other -> areAlike(wordsOf.apply(found), wordsOf.apply(other)))) {
                best.add(found.times(
                        "nearly repeats a better passage", NEAR_DUPLICATE * Math.pow(FURTHER_PASSAGE, above.size())));
            } else {
                best.add(found.times("its document has better passages", Math.pow(FURTHER_PASSAGE, above.size())));
                above.add(found);
            }
            best.sort(Hit.BEST_FIRST);
        }
        return best.stream().limit(limit).toList();
    }

    private static Set<String> wordsOf(Hit found) {
        return NOT_WORD.splitAsStream(found.chunk().getText().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    private static boolean areAlike(Set<String> one, Set<String> other) {
        long shared = one.stream().filter(other::contains).count();
        return shared >= OVERLAP * (one.size() + other.size() - shared);
    }
}
