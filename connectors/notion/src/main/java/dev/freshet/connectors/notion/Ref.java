package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.http.Request;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Names one of Notion's objects. As text, it is an item's id. */
record Ref(Kind kind, String id) {
    private static final Pattern FORM =
            Pattern.compile("([a-z-]+)/(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})");

    enum Kind {
        PAGE("page", "pages"),
        DATA_SOURCE("data-source", "data_sources"),
        /** It only holds data sources, and is no document. */
        DATABASE("database", "databases"),
        /** An item only while its children cannot be read, so that the cause is listed. */
        UNREAD_BLOCK("unread-block", "blocks");

        private final String prefix;
        private final String collection;

        Kind(String prefix, String collection) {
            this.prefix = prefix;
            this.collection = collection;
        }
    }

    static Ref page(String id) {
        return new Ref(Kind.PAGE, id);
    }

    static Ref dataSource(String id) {
        return new Ref(Kind.DATA_SOURCE, id);
    }

    /** For a result of a search or a query. */
    static Ref of(JsonNode object) {
        return new Ref(
                text(object, "/object").equals("data_source") ? Kind.DATA_SOURCE : Kind.PAGE, text(object, "/id"));
    }

    static Optional<Ref> parse(String itemId) {
        Matcher parts = FORM.matcher(itemId);
        return Stream.of(Kind.values())
                .filter(kind -> parts.matches() && kind.prefix.equals(parts.group(1)))
                .findAny()
                .map(kind -> new Ref(kind, parts.group(2).toLowerCase(Locale.ROOT)));
    }

    String path() {
        return "/" + kind.collection + "/" + Request.encode(id);
    }

    @Override
    public String toString() {
        return kind.prefix + "/" + id;
    }
}
