package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * The source's checkpoint.
 *
 * @param position in the change log, or empty if it has none
 * @param tables by name
 */
record DatabaseCheckpoint(int format, String position, Map<String, Load> tables) {
    static final DatabaseCheckpoint NONE = new DatabaseCheckpoint(1, "", Map.of());

    private static final JsonMapper JSON = new JsonMapper();

    /** @param after the last key that was read, or an empty list */
    record Load(String fingerprint, List<String> after, boolean done) {}

    /** One that cannot be understood, such as another kind of source's, only costs a load. */
    static DatabaseCheckpoint parse(String text) {
        try {
            return JSON.readTree(text).path("format").asInt(0) == NONE.format()
                    ? JSON.readValue(text, DatabaseCheckpoint.class)
                    : NONE;
        } catch (JacksonException e) {
            return NONE;
        }
    }

    String toJson() {
        return JSON.writeValueAsString(new DatabaseCheckpoint(format, position, new TreeMap<>(tables)));
    }

    DatabaseCheckpoint at(String newPosition) {
        return new DatabaseCheckpoint(format, newPosition, tables);
    }

    DatabaseCheckpoint with(TableName table, Load load) {
        Map<String, Load> changed = new HashMap<>(tables);
        changed.put(table.toString(), load);
        return new DatabaseCheckpoint(format, position, changed);
    }

    /** Forgets the other tables, and starts anew on those whose fingerprint has changed. */
    DatabaseCheckpoint following(Map<TableName, String> fingerprints) {
        Map<String, Load> loads = new HashMap<>();
        fingerprints.forEach((table, fingerprint) -> {
            Load load = tables.get(table.toString());
            loads.put(
                    table.toString(),
                    load != null && load.fingerprint().equals(fingerprint)
                            ? load
                            : new Load(fingerprint, List.of(), false));
        });
        return new DatabaseCheckpoint(format, position, loads);
    }

    Load of(TableName table) {
        return requireNonNull(tables.get(table.toString()));
    }
}
