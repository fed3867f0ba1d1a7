package dev.freshet.milvus;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;

/** Writes Milvus's filter expressions. Every string enters one through {@link #quote}. */
final class Expressions {
    private Expressions() {}

    static String equal(String field, String value) {
        return field + " == " + quote(value);
    }

    static String in(String field, Collection<String> values) {
        return field + " in " + list(values);
    }

    static String after(String field, String value) {
        return field + " > " + quote(value);
    }

    static String and(String... conditions) {
        return String.join(" and ", conditions);
    }

    static String or(List<String> conditions) {
        return conditions.stream().collect(joining(") or (", "((", "))"));
    }

    static String ofPartition(int partition) {
        return Layout.PARTITION + " == " + partition;
    }

    static String chunksOfPartition(int partition) {
        return and(ofPartition(partition), Layout.ROLE + " != " + quote(Rows.BOOKMARK));
    }

    static String anyFilterTerm(Collection<String> terms) {
        return Layout.FILTER_TERMS.stream()
                .map(field -> "array_contains_any(" + field + ", " + list(terms) + ")")
                .collect(joining(" or ", "(", ")"));
    }

    static String between(String field, long first, long last) {
        return and(field + " >= " + first, field + " <= " + last);
    }

    private static String list(Collection<String> values) {
        return values.stream().map(Expressions::quote).collect(joining(", ", "[", "]"));
    }

    private static String quote(String value) {
        return '"'
                + value.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }
}
