package dev.freshet.query.answer;

import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Retrieval;
import dev.freshet.schemas.ChunkKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What was found for a question.
 *
 * @param main for its subject
 * @param further for each further thing that it asks
 */
record RetrievedContext(Retrieval main, Evidence evidence, List<Lead> further) {
    /** @param sought the clause together with its subject */
    record Lead(String sought, Hit passage) {}

    /** Each further clause's passage comes early, so that a budget does not crowd it out. */
    List<Hit> passages() {
        Map<ChunkKey, Hit> all = new LinkedHashMap<>();
        Stream.of(main.passages().stream().limit(1), further.stream().map(Lead::passage), main.passages().stream())
                .flatMap(passages -> passages)
                .forEach(passage -> all.putIfAbsent(passage.key(), passage));
        return List.copyOf(all.values());
    }
}
