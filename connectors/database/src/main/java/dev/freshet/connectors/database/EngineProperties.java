package dev.freshet.connectors.database;

import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.Installation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debezium's configuration. It holds secrets, so it is never logged or stored. */
final class EngineProperties {
    private EngineProperties() {}

    static Map<String, String> of(
            Server server, SqlDialect dialect, Capture capture, Installation installation, List<CapturedTable> tables) {
        Map<String, String> properties = new HashMap<>();
        String name = "freshet_" + installation.uniqueId();
        properties.put("name", name);
        properties.put("topic.prefix", name);
        properties.put("database.hostname", server.host());
        properties.put("database.port", String.valueOf(server.port()));
        properties.put("database.user", server.user());
        server.password().ifPresent(password -> properties.put("database.password", password.value()));
        dialect.driverProperties().forEach((key, value) -> properties.put("driver." + key, value));

        properties.put(
                "table.include.list",
                exactly(tables.stream().map(table -> table.name().toString())));
        properties.put(
                "column.include.list",
                exactly(tables.stream()
                        .flatMap(table -> table.key().stream().map(column -> table.name() + "." + column.name()))));
        properties.put("decimal.handling.mode", "string");
        properties.put("binary.handling.mode", "hex");
        properties.put("skipped.operations", "none");
        properties.put("tombstones.on.delete", "false");
        // Debezium's own snapshot cannot resume, and holds up the log until it ends. TableLoad does neither.
        properties.put("snapshot.mode", "no_data");
        // The first position comes with a heartbeat, and no load begins before it.
        properties.put("heartbeat.interval.ms", "250");

        properties.put("offset.storage", CheckpointOffsetStore.class.getName());
        properties.put("offset.flush.interval.ms", "0");
        properties.put("record.processing.threads", "1");
        // The runtime tries again, and shows the failure meanwhile.
        properties.put("errors.max.retries", "0");

        properties.putAll(capture.connectorProperties(installation));
        properties.putAll(server.debezium());
        return properties;
    }

    /** Debezium takes patterns between commas. */
    private static String exactly(Stream<String> names) {
        return names.map(name -> name.codePoints()
                        .mapToObj(c -> Character.isLetterOrDigit(c) || c == '_'
                                ? Character.toString(c)
                                : "\\x{%x}".formatted(c))
                        .collect(joining()))
                .collect(joining(","));
    }
}
