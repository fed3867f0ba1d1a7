package dev.freshet.query.search;

import dev.freshet.index.analysis.Terms;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.query.text.Languages;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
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

    /** A capital that begins no sentence. */
    private static final Pattern NAME = Pattern.compile("(?<=[\\p{L}\\p{N},] )\\p{Lu}[\\p{L}\\p{N}]++");

    /** With this many terms, a question says what it is about. */
    private static final int SPECIFIC = 4;

    private final Map<String, Double> names = new HashMap<>();
    private final List<String> identifiers;
    private final Map<ChunkKey, Set<String>> termsOfPassages = new HashMap<>();
    private final Map<String, Double> weights = new HashMap<>();

    public AskedTerms(String question, List<Hit> passages) {
        List<String> foreign = Terms.of(String.join(" ", Languages.functionWordsIn(question)));
        for (String term : Terms.ofQuery(RELATIVE_TIME.matcher(question).replaceAll(" "))) {
            if (!FUNCTION_WORDS.contains(term) && !foreign.contains(term)) {
                long having = passages.stream()
                        .filter(passage -> termsOf(passage).contains(term))
                        .count();
                weights.put(term, 1 + Math.log((1.0 + passages.size()) / (1 + having)) / 2);
            }
        }
        identifiers = Terms.identifiers(question);
        // In a heading or a shout, every word has a capital.
        if (Pattern.compile(" \\p{Ll}{2}").matcher(question).find()) {
            NAME.matcher(question)
                    .results()
                    .map(MatchResult::group)
                    .forEach(name ->
                            Terms.of(name).forEach(term -> names.put(term, name.matches("\\p{Lu}+s?") ? 0.5 : 1)));
            names.keySet().retainAll(weights.keySet());
        }
        // One of letters alone may be no more than a way to write a product, as "macOS" is.
        identifiers.stream().filter(name -> !name.matches("\\p{L}+")).forEach(name -> names.put(name, 1.0));
    }

    public boolean isSpecific() {
        return count() >= SPECIFIC;
    }

    /** False if the question has none. */
    public boolean hasItsIdentifiersIn(Hit passage) {
        return !identifiers.isEmpty() && termsOf(passage).containsAll(identifiers);
    }

    /** 1 if none of them has some name that the question does. Less for an acronym, which they may spell out. */
    public double lackOfNamesIn(List<Hit> passages) {
        return names.entrySet().stream()
                .filter(name -> isMissing(name.getKey(), passages))
                .mapToDouble(Map.Entry::getValue)
                .max()
                .orElse(0);
    }

    private boolean isMissing(String term, List<Hit> passages) {
        return passages.stream().noneMatch(passage -> termsOf(passage).contains(term));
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
                key -> Set.copyOf(Terms.of(info.getType() + " " + info.getId() + " "
                        + EmbeddingInput.of(info.getTitle(), chunk.getSection(), chunk.getText()))));
    }
}
