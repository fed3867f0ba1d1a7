package dev.freshet.milvus;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Set;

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

    /** As a balanced tree, since parsers recurse along a chain. */
    static String or(List<String> conditions) {
        return tree(conditions, " or ");
    }

    /** By the start of their ids, since the vectors collection has no field for the document. */
    static String ofDocuments(Set<String> documents) {
        return or(documents.stream().map(document -> ofDocument(document, "")).toList());
    }

    static String ofDocument(String document, String after) {
        return and(after(Layout.ID, after.isEmpty() ? document : after), Layout.ID + " < " + quote(document + ";"));
    }

    static String notOfDocuments(Set<String> documents) {
        return tree(
                documents.stream()
                        .map(document ->
                                Layout.ID + " < " + quote(document) + " or " + after(Layout.ID, document + ";"))
                        .toList(),
                " and ");
    }

    private static String tree(List<String> conditions, String operator) {
        int half = conditions.size() / 2;
        return "("
                + (half == 0
                        ? conditions.get(0)
                        : tree(conditions.subList(0, half), operator)
                                + operator
                                + tree(conditions.subList(half, conditions.size()), operator))
                + ")";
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
