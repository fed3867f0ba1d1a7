package dev.freshet.query.http;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.Tagger;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Caller;
import dev.freshet.query.answer.Question;
import dev.freshet.query.search.Query;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the bodies of searches and questions. */
final class Requests {
    /** Metadata that sources set, and that is asked for often enough to stand beside the other filters. */
    private static final List<String> PLACES =
            List.of("project", "space", "repository", "branch", "database", Tagger.SERVICE);

    private static final List<String> FILTERS = Stream.concat(
                    Stream.of("source", "type", "author", "section", "updatedAfter", "updatedBefore", "metadata"),
                    PLACES.stream())
            .toList();
    private static final Map<String, Query.Mode> MODES =
            Map.of("hybrid", Query.Mode.HYBRID, "keyword", Query.Mode.KEYWORD, "vector", Query.Mode.VECTOR);

    private Requests() {}

    static Query query(Fields body, ReadScope scope, Caller caller) {
        return new Query(
                body.text("query", Query.MAX_CHARS),
                body.choice("mode", MODES).orElse(Query.Mode.HYBRID),
                body.integer("limit", 1, Query.MAX_LIMIT).orElse(Query.DEFAULT_LIMIT),
                scope.with(filters(body)),
                infers(body),
                generation(body, caller),
                body.flag("rerank").orElse(null),
                body.flag("correct").orElse(null));
    }

    static Question question(Fields body, ReadScope scope, Caller caller) {
        return new Question(
                new Query(
                        body.text("question", Query.MAX_CHARS),
                        Query.Mode.HYBRID,
                        Query.DEFAULT_LIMIT,
                        scope.with(filters(body)),
                        infers(body),
                        generation(body, caller),
                        null,
                        body.flag("correct").orElse(null)),
                Question.historyIn(body));
    }

    private static boolean infers(Fields body) {
        return body.flag("inferFilters").orElse(true);
    }

    private static @Nullable Integer generation(Fields body, Caller caller) {
        Optional<Integer> generation = body.integer("generation", 1, Integer.MAX_VALUE);
        generation.ifPresent(id -> caller.requireAdmin());
        return generation.orElse(null);
    }

    private static Filters filters(Fields body) {
        Fields given = body.object("filters").allowOnly(FILTERS);
        Map<String, Set<String>> metadata = new HashMap<>();
        given.object("metadata").flattened().forEach((key, values) -> metadata.put(key, Set.copyOf(values)));
        for (String place : PLACES) {
            List<String> values = given.oneOrMany(place);
            if (!values.isEmpty() && metadata.put(place, Set.copyOf(values)) != null) {
                throw given.invalid(place, "is given under 'metadata' too");
            }
        }
        Filters filters = new Filters(
                Set.copyOf(given.oneOrMany("source")),
                Set.copyOf(given.oneOrMany("type")),
                Set.copyOf(given.oneOrMany("author")),
                Set.copyOf(given.oneOrMany("section")),
                given.time("updatedAfter").orElse(null),
                given.time("updatedBefore").orElse(null),
                metadata);
        int values = Stream.concat(
                        Stream.of(filters.sources(), filters.types(), filters.authors(), filters.sections()),
                        metadata.values().stream())
                .mapToInt(Set::size)
                .sum();
        if (values > Filters.MAX_VALUES) {
            throw body.invalid("filters", "has " + values + " values; the limit is " + Filters.MAX_VALUES);
        }
        return filters;
    }
}
