package dev.freshet.connectors.database;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import tools.jackson.databind.json.JsonMapper;

/**
 * One batch of Debezium's events. Only keys are taken from them: the rows are read afresh, so a placeholder for a large
 * value is never seen, and neither a replay nor a load that runs alongside can bring back an old row.
 *
 * @param keys of the rows that were inserted, updated or deleted, before and after
 * @param upset tables that were truncated, or whose events do not say which row changed
 * @param transactions the ids of PostgreSQL's
 * @param marks the messages that were written to the log to find its end
 * @param position where to resume after this batch, as JSON
 */
record Changes(
        Map<TableName, Set<List<String>>> keys,
        Set<TableName> upset,
        Set<Long> transactions,
        Set<String> marks,
        Optional<String> position) {
    private static final JsonMapper JSON = new JsonMapper();

    static Changes of(List<SourceRecord> records, Map<TableName, List<String>> keyColumns) {
        Changes changes = new Changes(
                new LinkedHashMap<>(),
                new HashSet<>(),
                new HashSet<>(),
                new HashSet<>(),
                records.isEmpty()
                        ? Optional.empty()
                        : positionOf(records.get(records.size() - 1).sourceOffset()));
        for (SourceRecord record : records) {
            if (record.value() instanceof Struct event && event.schema().field("op") != null) {
                changes.add(event, keyColumns);
            }
        }
        return changes;
    }

    static Changes noneAt(String position) {
        return new Changes(Map.of(), Set.of(), Set.of(), Set.of(), Optional.of(position));
    }

    /** From the middle of its look at the schema, Debezium would resume at the log's end. */
    private static Optional<String> positionOf(Map<String, ?> offset) {
        boolean unfinished = offset.get("snapshot") != null && !Objects.equals(offset.get("snapshot_completed"), true);
        return unfinished ? Optional.empty() : Optional.of(JSON.writeValueAsString(new TreeMap<>(offset)));
    }

    static String field(String position, String name) {
        return JSON.readTree(position).path(name).asString("");
    }

    boolean isOnlyHeartbeat() {
        return keys.isEmpty() && upset.isEmpty() && marks.isEmpty();
    }

    private void add(Struct event, Map<TableName, List<String>> keyColumns) {
        if (event.getString("op").equals("m")) {
            marks.add(String.valueOf(event.getStruct("message").get("content")));
            return;
        }
        Struct source = event.getStruct("source");
        TableName table = new TableName(source.getString("schema"), source.getString("table"));
        List<String> columns = keyColumns.get(table);
        if (columns == null) {
            return;
        }
        if (source.schema().field("txId") != null && source.get("txId") instanceof Long transaction) {
            transactions.add(transaction);
        }
        List<List<String>> found = Stream.of("before", "after")
                .map(event::getStruct)
                .filter(Objects::nonNull)
                .flatMap(image -> EventKeys.of(image, columns).stream())
                .toList();
        if (found.isEmpty()) {
            upset.add(table);
        } else {
            keys.computeIfAbsent(table, unused -> new LinkedHashSet<>()).addAll(found);
        }
    }
}
