package dev.freshet.query.answer;

import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Query;
import dev.freshet.schemas.ChunkKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What was found for a question.
 *
 * @param main for its subject
 * @param further for each further thing that it asks, and for each other way to ask it
 */
record RetrievedContext(Reading main, List<Reading> further) {
    /** Each further reading's best passage comes early, so that a budget does not crowd it out. */
    List<Hit> passages() {
        Map<ChunkKey, Hit> all = new LinkedHashMap<>();
        Stream.of(
                        main.candidates().stream().limit(1),
                        further.stream().map(reading -> reading.candidates().get(0)),
                        main.candidates().stream().limit(Query.DEFAULT_LIMIT))
                .flatMap(candidates -> candidates)
                .forEach(candidate -> all.putIfAbsent(candidate.hit().key(), candidate.hit()));
        return List.copyOf(all.values());
    }
}
