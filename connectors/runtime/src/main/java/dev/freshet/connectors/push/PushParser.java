package dev.freshet.connectors.push;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.sync.Publication;
import dev.freshet.json.Fields;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Syntax;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Reads one pushed JSON document. */
final class PushParser {
    private static final List<String> FIELDS = List.of(
            "id",
            "text",
            "title",
            "url",
            "type",
            "format",
            "readers",
            "authors",
            "createdAt",
            "updatedAt",
            "archived",
            "metadata");
    private static final Map<String, Syntax> FORMATS =
            Map.of("markdown", Syntax.MARKDOWN, "text", Syntax.PLAIN, "code", Syntax.CODE);

    private PushParser() {}

    static Publication parse(SourceKey source, byte[] bytes, Instant receivedAt) {
        Fields json = Fields.parse(bytes);
        DocumentKey key = source.document(json.required("id"));
        Content content = new Content(json.required("text"))
                .title(json.string("title").orElse(""))
                .url(json.string("url").orElse(null))
                .authors(json.oneOrMany("authors"))
                .createdAt(json.time("createdAt").orElse(null))
                .updatedAt(json.time("updatedAt").orElse(receivedAt))
                .archived(json.flag("archived").orElse(false));
        json.string("type").ifPresent(content::type);
        json.choice("format", FORMATS).ifPresent(content::syntax);
        json.object("metadata").flattened().forEach(content::metadata);

        // Taking a mistyped or null "readers" for an absent one would open the document to everyone.
        json.allowOnly(FIELDS);
        if (json.isNull("readers")) {
            throw json.invalid("readers", "must be a list of strings");
        }
        Readers readers = json.strings("readers").map(Readers::anyOf).orElse(Readers.everyone());
        return new Publication(content.toDocument(key, readers), readers);
    }
}
