package dev.freshet.query.search;

import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.schemas.ChunkKey;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Merges the keyword and the vector ranking: the mean of each side's scores, scaled to its own best and worst. */
final class Fusion {
    private Fusion() {}

    static List<Found> of(List<Hit> keyword, List<Hit> vector, int limit) {
        Map<ChunkKey, Found> fused = new LinkedHashMap<>();
        for (Hit hit : keyword) {
            fused.put(hit.key(), new Found(hit.key(), hit.chunk(), scaled(hit, keyword) / 2, null));
        }
        for (Hit hit : vector) {
            Found byWords = fused.get(hit.key());
            double score = scaled(hit, vector) / 2 + (byWords == null ? 0 : byWords.score());
            fused.put(hit.key(), new Found(hit.key(), hit.chunk(), score, hit.score()));
        }
        return fused.values().stream()
                .sorted(Comparator.comparingDouble(Found::score).reversed())
                .limit(limit)
                .toList();
    }

    private static double scaled(Hit hit, List<Hit> ranking) {
        double best = ranking.get(0).score();
        double worst = ranking.get(ranking.size() - 1).score();
        return best == worst ? 1 : (hit.score() - worst) / (best - worst);
    }
}
