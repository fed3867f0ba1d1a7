package dev.freshet.index;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Visibility;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A scope, corrected for the documents whose rows are behind their heads. A row passes if its document is not
 * {@code excluded}; a grant admits it, or its document is {@code admitted}; and it meets the filters, or its document
 * is {@code matching} and it meets those on sections. Documents are named by their hashes.
 */
public record RowFilter(ReadScope scope, Set<String> excluded, Set<String> admitted, Set<String> matching) {
    public static RowFilter of(ReadScope scope) {
        return of(scope, Map.of());
    }

    static RowFilter of(ReadScope scope, Map<String, Heads> pending) {
        RowFilter filter = new RowFilter(scope, new HashSet<>(), new HashSet<>(), new HashSet<>());
        Filters attributes = scope.filters().withSections(Set.of());
        pending.forEach((document, heads) -> {
            DocumentHead latest = heads.latest().orElseThrow();
            Optional<DocumentInfo> info = heads.attributes();
            if (latest.getVisibility() == Visibility.DELETED
                    || !scope.admits(
                            DocumentKey.parse(latest.getDocument()).source().workspace(), latest.getAccessList())
                    || !info.map(known -> FilterTerms.meets(known, List.of(), attributes))
                            .orElse(true)) {
                filter.excluded.add(document);
                return;
            }
            if (latest.getVisibility() == Visibility.CURRENT) {
                filter.admitted.add(document);
            }
            if (info.isPresent() && !attributes.equals(Filters.NONE)) {
                filter.matching.add(document);
            }
        });
        return filter;
    }

    /** The filters that a head can answer. */
    public Filters attributes() {
        return scope.filters().withSections(Set.of());
    }

    public Filters sections() {
        return Filters.NONE.withSections(scope.filters().sections());
    }

    public boolean admits(String document, Chunk row) {
        DocumentInfo info = row.getInfo();
        return !excluded.contains(document)
                && (admitted.contains(document) || scope.admits(info.getWorkspace(), info.getAccessList()))
                && FilterTerms.meets(
                        info, row.getSection(), matching.contains(document) ? sections() : scope.filters());
    }
}
