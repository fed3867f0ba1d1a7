package dev.freshet.query.insights;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells whether a document has probably gone out of date. */
final class Staleness {
    private static final Pattern AS_OF = Pattern.compile(
            "(?i)\\bas\\s+of\\s+(?:[\\w.,/-]{1,12}\\s+){0,3}?(?:FY|\\d{1,2}[./-]\\d{1,2}[./-])?((?:19|20)\\d\\d)\\b");

    /** These record what happened, and are not meant to be kept up. */
    private static final Set<String> HISTORY = Set.of(
            "commit", "comment", "ticket", "issue", "pull-request", "workflow-run", "email", "deployment", "alert");

    private Staleness() {}

    static Optional<String> of(Document document, LocalDate today) {
        DocumentInfo info = document.getInfo();
        if (info.getArchived() || HISTORY.contains(info.getType())) {
            return Optional.empty();
        }
        Optional<LocalDate> updated =
                Optional.ofNullable(info.getUpdatedAt()).map(at -> LocalDate.ofInstant(at, ZoneOffset.UTC));
        return updated.filter(day -> day.isBefore(today.minusYears(1)))
                .map(day -> "Untouched since " + day)
                .or(() -> AS_OF.matcher(document.getText())
                        .results()
                        .filter(said -> Integer.parseInt(said.group(1)) < today.getYear())
                        .findFirst()
                        .map(said -> "Says \"" + said.group().replaceAll("\\s+", " ") + "\""));
    }
}
