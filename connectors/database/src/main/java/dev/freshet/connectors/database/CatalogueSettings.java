package dev.freshet.connectors.database;

import static java.util.stream.Collectors.joining;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.SourceContext;
import dev.freshet.schemas.Readers;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Which of the database's objects are indexed, and for whom. */
record CatalogueSettings(Set<String> types, Pattern include, Pattern exclude, Readers readers, Extractor extractor) {
    private static final List<String> TYPES = List.of("table", "view", "procedure", "function", "trigger");

    /** Empty when it is turned off. */
    static Optional<CatalogueSettings> read(Section settings, SourceContext context) {
        List<String> types = settings.list("types").orElse(TYPES);
        if (!TYPES.containsAll(types)) {
            throw settings.invalid("types", "may hold only " + TYPES);
        }
        CatalogueSettings read = new CatalogueSettings(
                Set.copyOf(types),
                anyOf(settings.list("include").orElse(List.of("*"))),
                anyOf(settings.list("exclude").orElse(List.of())),
                DatabaseSettings.readers(settings, context),
                context.extractor());
        return settings.flag("enabled").orElse(true) ? Optional.of(read) : Optional.empty();
    }

    private static Pattern anyOf(List<String> globs) {
        return Pattern.compile(
                globs.stream()
                        .map(glob -> Pattern.quote(glob).replace("*", "\\E.*\\Q"))
                        .collect(joining("|")),
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
    }

    boolean wants(String type, String qualifiedName) {
        return types.contains(type)
                && include.matcher(qualifiedName).matches()
                && !exclude.matcher(qualifiedName).matches();
    }
}
