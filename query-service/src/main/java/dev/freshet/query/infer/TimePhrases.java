package dev.freshet.query.infer;

import static java.util.Objects.requireNonNull;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds "last month" and its like. The range has no end: a document that changed then may have changed again since,
 * and people say "last month" both of the calendar's and of the past thirty days.
 */
final class TimePhrases {
    private static final Pattern PHRASE = Pattern.compile("(?i)\\b(?:(?:in|over|during|since|from) )?(?:the )?"
            + "(?:(?<day>today|yesterday)|(?<which>this|last|past) (?:(?<count>[1-9]\\d{0,2}) )?(?<unit>day|week|month|quarter|year)s?)"
            + "(?![\\w-])(?:['’]s)?(?! of\\b)");

    private TimePhrases() {}

    static Optional<InferredFilter> in(String text, LocalDate today) {
        Matcher phrase = PHRASE.matcher(text);
        if (!phrase.find()) {
            return Optional.empty();
        }
        LocalDate first = firstDay(phrase, today);
        Instant from = first.atStartOfDay(ZoneOffset.UTC).toInstant();
        return Optional.of(new InferredFilter(
                phrase.group(),
                "updatedAfter",
                List.of(first.toString()),
                false,
                filters -> filters.withDates(from, null)));
    }

    private static LocalDate firstDay(Matcher phrase, LocalDate today) {
        String day = phrase.group("day");
        if (day != null) {
            return day.equalsIgnoreCase("today") ? today : today.minusDays(1);
        }
        String count = phrase.group("count");
        int back = count != null ? Integer.parseInt(count) : "this".equalsIgnoreCase(phrase.group("which")) ? 0 : 1;
        boolean rolling = count != null || "past".equalsIgnoreCase(phrase.group("which"));
        return switch (requireNonNull(phrase.group("unit")).toLowerCase(Locale.ROOT)) {
            case "week" -> (rolling ? today : today.with(DayOfWeek.MONDAY)).minusWeeks(back);
            case "month" -> (rolling ? today : today.withDayOfMonth(1)).minusMonths(back);
            case "quarter" -> (rolling ? today : today.with(IsoFields.DAY_OF_QUARTER, 1)).minusMonths(3L * back);
            case "year" -> (rolling ? today : today.withDayOfYear(1)).minusYears(back);
            default -> today.minusDays(back);
        };
    }
}
