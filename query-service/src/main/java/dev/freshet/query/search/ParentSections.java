package dev.freshet.query.search;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Widens passages to the sections that they lie in, from their documents' whole texts. Each is read once. Not thread-safe. */
public final class ParentSections {
    public static final int MAX_CHARS = 32_000;

    private final Documents documents;
    private final ReadScope scope;
    private final Map<DocumentKey, Optional<Documents.Whole>> read = new HashMap<>();

    /** Neighbouring passages, and the stretch of their document that they span. */
    public record Span(String text, List<Chunk> passages) {
        public static Span of(Chunk passage) {
            return new Span(passage.getText(), List.of(passage));
        }
    }

    public ParentSections(Documents documents, ReadScope scope) {
        this.documents = documents;
        this.scope = scope.with(Filters.NONE);
    }

    /**
     * A passage whose document has changed since it was found stands for its own section.
     *
     * @param free whether a neighbour may be taken in
     */
    public Span around(Chunk passage, int maxChars, Predicate<Chunk> free) {
        return read.computeIfAbsent(DocumentKey.of(passage.getInfo()), key -> documents.read(key, scope))
                .flatMap(whole -> widen(passage, whole, maxChars, free))
                .orElse(Span.of(passage));
    }

    private static Optional<Span> widen(Chunk passage, Documents.Whole whole, int maxChars, Predicate<Chunk> free) {
        List<Chunk> all = whole.passages();
        int first = passage.getLocation().getOrdinal();
        if (first >= all.size()
                || !all.get(first).getRevision().equals(passage.getRevision())
                || !all.get(first).getLocation().equals(passage.getLocation())) {
            return Optional.empty();
        }
        Predicate<Chunk> joins = free.and(neighbour -> isWithin(passage.getSection(), neighbour.getSection()));
        int last = first;
        for (boolean grew = true; grew; ) {
            boolean forwards =
                    last + 1 < all.size() && joins.test(all.get(last + 1)) && length(all, first, last + 1) <= maxChars;
            last += forwards ? 1 : 0;
            boolean backwards = first > 0 && joins.test(all.get(first - 1)) && length(all, first - 1, last) <= maxChars;
            first -= backwards ? 1 : 0;
            grew = backwards || forwards;
        }
        int start = all.get(first).getLocation().getStart();
        return Optional.of(
                first == last
                        ? Span.of(passage)
                        : new Span(
                                whole.text().substring(start, start + length(all, first, last)),
                                all.subList(first, last + 1)));
    }

    private static int length(List<Chunk> all, int first, int last) {
        return all.get(last).getLocation().getEnd()
                - all.get(first).getLocation().getStart();
    }

    /** Text before the first heading is a section of its own, not the parent of all. */
    private static boolean isWithin(List<String> section, List<String> other) {
        return section.isEmpty()
                ? other.isEmpty()
                : other.size() >= section.size()
                        && other.subList(0, section.size()).equals(section);
    }
}
