package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Writes the documents of pages, rows and data sources. Thread-safe.
 *
 * @param found hears of what a page's blocks lead to
 */
record DocumentWriter(NotionApi api, NameLookup names, Consumer<Ref> found) {

    /** Asks for the object again, since a search lags and may have given an old title, or a page that is deleted. */
    Content load(Ref ref) throws IOException {
        Optional<JsonNode> object;
        try {
            object = api.find(ref);
        } catch (RefusedException e) {
            throw UnreadableException.unusable("The integration may not read it: " + e.getMessage());
        }
        return write(object.orElseThrow(() -> UnreadableException.skipped("It is in the trash, or no longer shared")));
    }

    Content write(JsonNode object) throws IOException {
        if (NotionApi.isPartial(object)) {
            throw UnreadableException.unusable("Notion gives only its id. Let the integration read content.");
        }
        names.learn(object);
        String title = NameLookup.titleOf(object);
        Content content = Ref.of(object).kind() == Ref.Kind.PAGE ? page(object, title) : dataSource(object, title);
        return content.title(title)
                .url(text(object, "/url"))
                .authors(Stream.of(
                                names.ofPerson(object.path("created_by")),
                                names.ofPerson(object.path("last_edited_by")))
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .toList())
                .createdAt(time(object, "/created_time"))
                .updatedAt(time(object, "/last_edited_time"))
                .archived(object.path("is_archived").asBoolean(false));
    }

    /** The title of the data source that a page is a row of, or an empty string. */
    String databaseOf(JsonNode page) throws IOException {
        return names.of(Ref.dataSource(text(page, "/parent/data_source_id")));
    }

    private Content page(JsonNode page, String title) throws IOException {
        Markdown out = new Markdown();
        new RowProperties(api, names)
                .of(page)
                .forEach((name, value) -> out.item(Markdown.BULLET, () -> out.paragraph(name + ": " + value)));
        new BlockWriter(out).write(new BlockReader(api, found).childrenOf(text(page, "/id")));
        if (out.offset() == 0) {
            // A page that only holds others is still worth finding by its title.
            out.heading(1, title);
        }
        Content content = new Content(out.toString())
                .type(page.path("parent").has("database_id") ? "row" : "page")
                .metadata("labels", RowProperties.labelsOf(page));
        String database = databaseOf(page);
        return database.isEmpty() ? content : content.metadata("database", database);
    }

    private static Content dataSource(JsonNode source, String title) {
        Markdown out = new Markdown()
                .heading(1, title)
                .inlineParagraph(RichText.inline(source.path("description")))
                .paragraph("Properties: "
                        + String.join(
                                ", ", new TreeSet<>(source.path("properties").propertyNames())));
        return new Content(out.toString()).type("database").metadata("database", title);
    }
}
