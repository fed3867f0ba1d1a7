package dev.freshet.schemas;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Reads times as people and programs write them. */
public final class Times {
    private Times() {}

    /** An ISO 8601 date, or date and time. Without an offset it is in UTC. */
    public static Instant parse(String field, String text) {
        try {
            if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
                return LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
            }
            if (text.matches("\\d{4}-.*")) {
                String iso = text.replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
                return Instant.from(
                        DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC).parse(iso));
            }
        } catch (DateTimeException e) {
            throw invalid(field);
        }
        throw invalid(field);
    }

    private static InvalidInputException invalid(String field) {
        return new InvalidInputException(
                "'" + field + "' must be a date or time such as 2025-03-01 or 2025-03-01T09:30:00Z");
    }
}
