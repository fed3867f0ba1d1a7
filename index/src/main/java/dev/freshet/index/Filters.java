package dev.freshet.index;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a read. A chunk must meet every part that is given, and meets a part by any one of its values. Values are
 * compared whole and in any letter case.
 *
 * @param sections met by any heading of the section path
 * @param updatedFrom inclusive. A document without a date meets no date range.
 * @param updatedBefore exclusive
 * @param metadata each key is a part of its own
 */
public record Filters(
        Set<String> sources,
        Set<String> types,
        Set<String> authors,
        Set<String> sections,
        @Nullable Instant updatedFrom,
        @Nullable Instant updatedBefore,
        Map<String, Set<String>> metadata) {

    /** For all parts together. */
    public static final int MAX_VALUES = 500;

    public static final Filters NONE = new Filters(Set.of(), Set.of(), Set.of(), Set.of(), null, null, Map.of());

    public Filters withSources(Set<String> values) {
        return new Filters(values, types, authors, sections, updatedFrom, updatedBefore, metadata);
    }

    public Filters withTypes(Set<String> values) {
        return new Filters(sources, values, authors, sections, updatedFrom, updatedBefore, metadata);
    }

    public Filters withSections(Set<String> values) {
        return new Filters(sources, types, authors, values, updatedFrom, updatedBefore, metadata);
    }

    public Filters withDates(@Nullable Instant from, @Nullable Instant before) {
        return new Filters(sources, types, authors, sections, from, before, metadata);
    }

    public Filters withMetadata(String key, Set<String> values) {
        Map<String, Set<String>> all = new HashMap<>(metadata);
        all.put(key, values);
        return new Filters(sources, types, authors, sections, updatedFrom, updatedBefore, all);
    }
}
