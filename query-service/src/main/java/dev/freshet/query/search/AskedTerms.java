package dev.freshet.query.search;

import dev.freshet.index.analysis.Terms;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The terms of a question, each weighted by how few of the passages that were found have it. Not thread-safe. */
public final class AskedTerms {
    private static final Set<String> FUNCTION_WORDS = Set.copyOf(
            Terms.of(
                    "what which who whom whose when where why how much many do does did can could should would am is are was were has have "
                            + "i we you my our me it there for get any some tell please need want know use different long often"));

    /** These say when, from the asker's day. A document that answers has its own date, and seldom their words. */
    private static final Pattern RELATIVE_TIME =
            Pattern.compile("(?i)\\b((last|this|past) (week|month|quarter|year)|yesterday|today|recently|lately)\\b");

    private final Map<ChunkKey, Set<String>> termsOfPassages = new HashMap<>();
    private final Map<String, Double> weights = new HashMap<>();

    public AskedTerms(String question, List<Hit> passages) {
        for (String term : Terms.ofQuery(RELATIVE_TIME.matcher(question).replaceAll(" "))) {
            if (!FUNCTION_WORDS.contains(term)) {
                long having = passages.stream()
                        .filter(passage -> termsOf(passage).contains(term))
                        .count();
                weights.put(term, 1 + Math.log((1.0 + passages.size()) / (1 + having)) / 2);
            }
        }
    }

    public int count() {
        return weights.size();
    }

    /** The share of the weight that a passage has, counting its title, its headings and what kind of thing it is. */
    public double coveredBy(Hit passage) {
        return coveredBy(termsOf(passage));
    }

    public double coveredBy(String text) {
        return coveredBy(Set.copyOf(Terms.of(text)));
    }

    private double coveredBy(Set<String> terms) {
        double all = weights.values().stream().mapToDouble(Double::doubleValue).sum();
        double covered = weights.entrySet().stream()
                .filter(term -> terms.contains(term.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
        return all == 0 ? 0 : covered / all;
    }

    private Set<String> termsOf(Hit passage) {
        Chunk chunk = passage.chunk();
        DocumentInfo info = chunk.getInfo();
        return termsOfPassages.computeIfAbsent(
                passage.key(),
                key -> Set.copyOf(Terms.of(info.getType() + " "
                        + EmbeddingInput.of(info.getTitle(), chunk.getSection(), chunk.getText()))));
    }
}
