package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.http.Request;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** An address in which each {@code {column}} stands for a row's value. */
record UrlTemplate(String text) {
    private static final Pattern COLUMN = Pattern.compile("\\{([^{}]+)}");

    List<String> columns() {
        return COLUMN.matcher(text).results().map(match -> match.group(1)).toList();
    }

    /** Empty if the row lacks one of the values. */
    Optional<String> fill(Map<String, String> row) {
        if (!row.keySet().containsAll(columns())) {
            return Optional.empty();
        }
        return Optional.of(
                COLUMN.matcher(text).replaceAll(match -> Request.encode(requireNonNull(row.get(match.group(1))))));
    }
}
