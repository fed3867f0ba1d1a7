package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;

/** Spells the key in one of Debezium's row images so that the database can read it. */
final class EventKeys {
    private EventKeys() {}

    /** Empty if the image lacks a part of the key. */
    static Optional<List<String>> of(Struct image, List<String> columns) {
        List<String> key = new ArrayList<>();
        for (String column : columns) {
            Field field = image.schema().field(column);
            Object value = field == null ? null : image.get(field);
            if (field == null || value == null) {
                return Optional.empty();
            }
            key.add(
                    value instanceof Number number
                            ? text(requireNonNullElse(field.schema().name(), ""), number)
                            : value.toString());
        }
        return Optional.of(key);
    }

    private static String text(String type, Number number) {
        long count = number.longValue();
        return switch (type) {
            case "io.debezium.time.Date" -> LocalDate.ofEpochDay(count).toString();
            case "io.debezium.time.Time" -> time(count, ChronoUnit.MILLIS);
            case "io.debezium.time.MicroTime" -> time(count, ChronoUnit.MICROS);
            case "io.debezium.time.NanoTime" -> time(count, ChronoUnit.NANOS);
            case "io.debezium.time.Timestamp" -> timestamp(count, ChronoUnit.MILLIS);
            case "io.debezium.time.MicroTimestamp" -> timestamp(count, ChronoUnit.MICROS);
            case "io.debezium.time.NanoTimestamp" -> timestamp(count, ChronoUnit.NANOS);
            default -> number.toString();
        };
    }

    private static String time(long count, ChronoUnit unit) {
        return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(count, unit));
    }

    private static String timestamp(long count, ChronoUnit unit) {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                LocalDate.EPOCH.atStartOfDay().plus(count, unit));
    }
}
