package dev.freshet.benchmarks;

import dev.freshet.client.CommandFailure;
import dev.freshet.client.Corpus;
import dev.freshet.models.UnitVectors;
import dev.freshet.schemas.Vectors;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Any number of one-chunk documents, each made of four sentences of a real corpus. A document's vector is the sum of its
 * sentences' real ones, so it costs next to nothing, and the vectors still cluster by subject as a model's do.
 */
final class MadeUpCorpus {
    /** Each document is for one of this many groups. */
    static final int GROUPS = 100;

    private static final int SENTENCES = 3000;
    private static final int EACH = 4;

    record Document(String id, String text, List<String> readers) {}

    private final List<String> sentences;
    private final List<float[]> vectors;
    private final Map<String, Integer> numbers = new HashMap<>();

    MadeUpCorpus(Corpus real, BareModel model) {
        sentences = real.documents().stream()
                .flatMap(document -> Pattern.compile("(?<=[.?!])\\s+|\\n").splitAsStream(document.text()))
                .map(String::strip)
                .filter(sentence -> sentence.matches("\\p{L}.{60,240}"))
                .distinct()
                .limit(SENTENCES)
                .toList();
        if (sentences.size() < 2 * EACH) {
            throw new CommandFailure("The corpus has too few sentences to make documents of");
        }
        vectors = model.embed(sentences);
        sentences.forEach(sentence -> numbers.put(sentence, numbers.size()));
    }

    List<Document> documents(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(id -> new Document(String.valueOf(id), textOf(id), List.of("group:g" + id % GROUPS)))
                .toList();
    }

    /** A text with none of the sentences gets the vector of any one. */
    float[] vectorOf(String text) {
        List<Integer> known = text.lines()
                .flatMap(line -> Stream.ofNullable(numbers.get(line)))
                .toList();
        return sumOf(known.isEmpty() ? List.of(Math.floorMod(text.hashCode(), sentences.size())) : known);
    }

    /** By comparing with all of them. */
    List<Set<String>> nearest(List<float[]> queries, int documents, IntPredicate readable, int limit) {
        record Scored(int id, double cosine) {}
        List<PriorityQueue<Scored>> best = queries.stream()
                .map(query -> new PriorityQueue<>(Comparator.comparingDouble(Scored::cosine)))
                .toList();
        IntStream.range(0, documents).filter(readable).forEach(id -> {
            float[] vector = sumOf(sentencesOf(id));
            for (int i = 0; i < queries.size(); i++) {
                best.get(i).add(new Scored(id, Vectors.dot(queries.get(i), vector)));
                if (best.get(i).size() > limit) {
                    best.get(i).remove();
                }
            }
        });
        return best.stream()
                .map(found -> found.stream()
                        .map(scored -> String.valueOf(scored.id()))
                        .collect(Collectors.toSet()))
                .toList();
    }

    private String textOf(int id) {
        return sentencesOf(id).stream().map(sentences::get).collect(Collectors.joining("\n\n"));
    }

    /** Two neighbours, which are likely of one subject, and two from anywhere. */
    private List<Integer> sentencesOf(int id) {
        SplittableRandom random = new SplittableRandom(id);
        int first = random.nextInt(sentences.size() - 1);
        return List.of(first, first + 1, random.nextInt(sentences.size()), random.nextInt(sentences.size()));
    }

    private float[] sumOf(List<Integer> parts) {
        float[] sum = new float[vectors.get(0).length];
        for (int part : parts) {
            float[] vector = vectors.get(part);
            for (int i = 0; i < sum.length; i++) {
                sum[i] += vector[i];
            }
        }
        return UnitVectors.normalise(sum);
    }
}
