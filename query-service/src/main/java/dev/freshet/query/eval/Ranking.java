package dev.freshet.query.eval;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One question's results, measured as trec_eval does.
 *
 * @param grades of the documents found, best first
 * @param expected the grades of all the relevant documents
 */
record Ranking(List<Integer> grades, Collection<Integer> expected) {
    double ndcg(int depth) {
        return gain(grades.stream(), depth) / gain(expected.stream().sorted(Comparator.reverseOrder()), depth);
    }

    double hit(int depth) {
        return precision(depth) > 0 ? 1 : 0;
    }

    double precision(int depth) {
        return grades.stream().limit(depth).filter(grade -> grade > 0).count() / (double) depth;
    }

    double reciprocalRank() {
        return IntStream.range(0, grades.size())
                .filter(rank -> grades.get(rank) > 0)
                .mapToDouble(rank -> 1.0 / (rank + 1))
                .findFirst()
                .orElse(0);
    }

    private static double gain(Stream<Integer> grades, int depth) {
        List<Integer> top = grades.limit(depth).toList();
        return IntStream.range(0, top.size())
                .mapToDouble(rank -> top.get(rank) * Math.log(2) / Math.log(rank + 2.0))
                .sum();
    }
}
