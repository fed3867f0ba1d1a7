package dev.freshet.query.search;

import dev.freshet.index.SearchIndex;
import dev.freshet.schemas.ChunkKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merges the keyword and the vector ranking into scores from 0 to 1, each side counting equally. */
final class Fusion {
    private static final int RRF_K = 60;

    /** Among few candidates the worst may be nearly as good as the best, and must not be scaled down to nothing. */
    private static final double LEAST_COSINE_RANGE = 0.1;

    /** How much of a side's better score, in another passage of the same document, a passage is lent. */
    private static final double LENT_BY_DOCUMENT = 0.25;

    /** One ranking, and what each of its passages adds to the fused score. */
    private static final class Side {
        private final Map<ChunkKey, Hit.Match> matches = new HashMap<>();
        private final Map<ChunkKey, Double> shares = new HashMap<>();
        private final Map<String, Double> bestByDocument = new HashMap<>();

        Side(List<SearchIndex.Hit> hits, double weight, ToDoubleFunction<Hit.Match> scale) {
            for (SearchIndex.Hit hit : hits) {
                Hit.Match match = new Hit.Match(matches.size() + 1, hit.score());
                double share = weight * scale.applyAsDouble(match);
                matches.put(hit.key(), match);
                shares.put(hit.key(), share);
                bestByDocument.putIfAbsent(hit.key().document(), share);
            }
        }

        double shareOf(ChunkKey key) {
            return shares.getOrDefault(key, 0.0);
        }

        double surplusElsewhere(ChunkKey key) {
            return bestByDocument.getOrDefault(key.document(), 0.0) - shareOf(key);
        }
    }

    private Fusion() {}

    /** In no order. */
    static List<Hit> of(List<SearchIndex.Hit> keyword, List<SearchIndex.Hit> vector, SearchSettings settings) {
        double weight = keyword.isEmpty() || vector.isEmpty() ? 1 : 0.5;
        Side words =
                new Side(keyword, weight, settings.fuseByRank() ? Fusion::byRank : match -> byBm25(match, keyword));
        Side meaning =
                new Side(vector, weight, settings.fuseByRank() ? Fusion::byRank : match -> byCosine(match, vector));
        double lent = settings.uses(SearchSettings.Technique.DOCUMENT_EVIDENCE) ? LENT_BY_DOCUMENT : 0;
        Map<ChunkKey, Hit> fused = new LinkedHashMap<>();
        Stream.concat(keyword.stream(), vector.stream())
                .forEach(hit -> fused.computeIfAbsent(
                        hit.key(),
                        key -> new Hit(key, hit.chunk(), words.matches.get(key), meaning.matches.get(key), 0, List.of())
                                .plus("keyword match", words.shareOf(key))
                                .plus("near in meaning", meaning.shareOf(key))
                                .plus(
                                        "its document matches elsewhere",
                                        lent * (words.surplusElsewhere(key) + meaning.surplusElsewhere(key)))));
        return List.copyOf(fused.values());
    }

    static List<Hit> ofCosines(List<SearchIndex.Hit> hits) {
        return IntStream.range(0, hits.size())
                .mapToObj(rank -> {
                    SearchIndex.Hit hit = hits.get(rank);
                    return new Hit(hit.key(), hit.chunk(), null, new Hit.Match(rank + 1, hit.score()), 0, List.of())
                            .plus("near in meaning", hit.score());
                })
                .toList();
    }

    private static double byRank(Hit.Match match) {
        return (RRF_K + 1.0) / (RRF_K + match.rank());
    }

    /** BM25 has a true zero. */
    private static double byBm25(Hit.Match match, List<SearchIndex.Hit> ranking) {
        double best = ranking.get(0).score();
        return best > 0 ? match.score() / best : 1;
    }

    /** A cosine has none: what unrelated texts score differs from model to model. */
    private static double byCosine(Hit.Match match, List<SearchIndex.Hit> ranking) {
        double best = ranking.get(0).score();
        return 1
                - (best - match.score())
                        / Math.max(
                                LEAST_COSINE_RANGE,
                                best - ranking.get(ranking.size() - 1).score());
    }
}
