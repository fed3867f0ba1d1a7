package dev.freshet.query.search;

import dev.freshet.index.analysis.Terms;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lifts the passages that have a query's ticket keys, error codes, names from code or paths exactly as they were typed. */
final class ExactIdentifiers {
    private static final int MOST = 8;

    /** More than a passage can gain by any other means. */
    private static final double DECISIVE = 2;

    private record Identifier(String text, Pattern whole, Pattern heading) {
        static Identifier of(String text) {
            String quoted = Pattern.quote(text);
            return new Identifier(
                    text,
                    Pattern.compile("(?iu)(?<![\\p{L}\\d_])" + quoted + "(?![\\p{L}\\d_]|[.]\\d)"),
                    Pattern.compile(
                            "(?iu)(?:.*[/.]|\\[)?" + quoted + "(?:\\(\\))?(?:(?:[]:]| [-–—]) .*|\\.\\p{L}{1,5})?"));
        }
    }

    private final List<Identifier> identifiers;

    /** Alone, an identifier decides. Among many other words it is only one of them, and BM25 has weighed it already. */
    private final double weight;

    ExactIdentifiers(String query) {
        identifiers = Terms.identifiers(query).stream()
                .limit(MOST)
                .map(Identifier::of)
                .toList();
        weight = identifiers.isEmpty()
                ? 0
                : Math.pow(
                        (double) identifiers.size() / Math.max(identifiers.size(), Terms.countContentWords(query)), 2);
    }

    Hit lift(Hit found) {
        if (identifiers.isEmpty()) {
            return found;
        }
        Chunk chunk = found.chunk();
        DocumentInfo info = chunk.getInfo();
        List<String> names = Stream.of(
                        List.of(info.getId(), info.getTitle()),
                        info.getMetadata().getOrDefault("key", List.of()),
                        chunk.getSection())
                .flatMap(List::stream)
                .toList();
        String all = String.join("\n", names) + "\n"
                + chunk.getText()
                        .replace("\\_", "_")
                        .replace("\\-", "-")
                        .replace("\\.", ".")
                        .replace('\\', '/');
        String lowerCase = all.toLowerCase(Locale.ROOT);
        List<Identifier> present = identifiers.stream()
                .filter(identifier -> lowerCase.contains(identifier.text())
                        && identifier.whole().matcher(all).find())
                .toList();
        boolean named = present.stream()
                .anyMatch(identifier ->
                        names.stream().anyMatch(identifier.heading().asMatchPredicate()));
        return found.plus(
                        "has the exact identifier",
                        (weight == 1 ? DECISIVE : weight) * present.size() / identifiers.size())
                .plus("is named by the identifier", named ? DECISIVE * weight : 0);
    }
}
