package dev.freshet.connectors.newrelic;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** How times and facts are written. */
final class TextFormat {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "yyyy-MM-dd 'at' HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private TextFormat() {}

    static String of(Instant time) {
        return TIME.format(time);
    }

    /** In its largest unit and the next, such as "2 hours 5 minutes". */
    static String of(Duration span) {
        if (span.toDays() > 0) {
            return both(span.toDays(), "day", span.toHoursPart(), "hour");
        }
        if (span.toHours() > 0) {
            return both(span.toHours(), "hour", span.toMinutesPart(), "minute");
        }
        return span.toMinutes() > 0 ? count(span.toMinutes(), "minute") : count(span.toSeconds(), "second");
    }

    private static String both(long large, String largeUnit, long small, String smallUnit) {
        return count(large, largeUnit) + (small == 0 ? "" : " " + count(small, smallUnit));
    }

    private static String count(long number, String unit) {
        return number + " " + unit + (number == 1 ? "" : "s");
    }

    /** The value after its lead, or nothing if there is no value. */
    static String ifAny(String lead, String value) {
        return value.isBlank() ? "" : lead + value;
    }

    /** A list item, if there is a value. */
    static void fact(Markdown out, String name, List<String> values) {
        out.item(Markdown.BULLET, () -> out.paragraph(ifAny(name + ": ", String.join(", ", values))));
    }
}
