package dev.freshet.query.browse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Families of the types that the built-in sources give. */
public final class DocumentTypes {
    public static final Set<String> CODE = Set.of("code", "config");
    public static final Set<String> TICKETS = Set.of("ticket", "comment", "issue", "pull-request");
    public static final Set<String> SETTINGS = Set.of("config", "row");
    public static final Set<String> DATABASE_OBJECTS = Set.of("table", "view", "procedure", "function", "trigger");

    static final List<String> ALL = Stream.of(
                    CODE, TICKETS, SETTINGS, DATABASE_OBJECTS, Set.of("document", "page", "commit", "attachment"))
            .flatMap(Set::stream)
            .toList();

    private DocumentTypes() {}
}
