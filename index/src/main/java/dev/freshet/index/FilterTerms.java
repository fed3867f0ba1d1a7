package dev.freshet.index;

import dev.freshet.index.analysis.Terms;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * {@link Filters} in the form that an index compares. Each value becomes a hash of itself and its field, so whatever
 * it holds, it has a fixed length and cannot be read as syntax.
 */
public final class FilterTerms {
    /** A document's address can be asked for as if it were metadata under this key. */
    public static final String URL = "url";

    private static final Instant EARLIEST = Instant.ofEpochMilli(-Long.MAX_VALUE / 2);
    private static final Instant LATEST = Instant.ofEpochMilli(Long.MAX_VALUE / 2);

    private FilterTerms() {}

    /** Milliseconds since the epoch, with both ends included. No range reaches {@link Long#MIN_VALUE}. */
    public record DateRange(long first, long last) {}

    /** The terms to index a chunk under. */
    public static Set<String> of(Chunk chunk) {
        return of(chunk.getInfo(), chunk.getSection());
    }

    /** The same verdict that an index gives. */
    static boolean meets(DocumentInfo info, List<String> section, Filters filters) {
        List<List<String>> required = required(filters);
        Set<String> terms = required.isEmpty() ? Set.of() : of(info, section);
        Instant date = info.getUpdatedAt();
        return required.stream().allMatch(part -> part.stream().anyMatch(terms::contains))
                && dates(filters)
                        .map(range -> date != null
                                && range.first() <= date.toEpochMilli()
                                && date.toEpochMilli() <= range.last())
                        .orElse(true);
    }

    private static Set<String> of(DocumentInfo info, List<String> section) {
        Set<String> terms = new LinkedHashSet<>();
        parts(List.of(info.getSource()), List.of(info.getType()), info.getAuthors(), section, info.getMetadata())
                .forEach(terms::addAll);
        terms.addAll(terms("metadata." + URL, Stream.ofNullable(info.getUrl()).toList()));
        return terms;
    }

    /** A chunk meets the filters, dates aside, if it has a term from each of these lists. */
    public static List<List<String>> required(Filters filters) {
        return parts(filters.sources(), filters.types(), filters.authors(), filters.sections(), filters.metadata());
    }

    public static Optional<DateRange> dates(Filters filters) {
        Instant from = filters.updatedFrom();
        Instant before = filters.updatedBefore();
        if (from == null && before == null) {
            return Optional.empty();
        }
        return Optional.of(new DateRange(
                from == null ? Long.MIN_VALUE + 1 : roundUp(from),
                before == null ? Long.MAX_VALUE : roundUp(before) - 1));
    }

    private static long roundUp(Instant time) {
        Instant bounded = time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time;
        return bounded.plusNanos(999_999).toEpochMilli();
    }

    private static List<List<String>> parts(
            Collection<String> sources,
            Collection<String> types,
            Collection<String> authors,
            Collection<String> sections,
            Map<String, ? extends Collection<String>> metadata) {
        List<List<String>> parts = new ArrayList<>();
        parts.add(terms("source", sources));
        parts.add(terms("type", types));
        parts.add(terms("author", authors));
        parts.add(terms("section", sections));
        metadata.forEach((key, values) -> parts.add(terms("metadata." + key, values)));
        parts.removeIf(List::isEmpty);
        return parts;
    }

    private static List<String> terms(String field, Collection<String> values) {
        return values.stream()
                .map(value -> Hashes.ofParts(List.of(field, Terms.foldCase(value))))
                .toList();
    }
}
