package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.atlassian.Attachment;
import dev.freshet.connectors.atlassian.Comments;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Makes the items of pages and attachments, alike whether a listing or a fetch has found them. */
record PageItems(ConfluenceApi api, ContentLookup contents, Extractor extractor) {

    /** What stands for a comment in its page's version, which a comment does not change. */
    static String stampOf(JsonNode comment) {
        return text(comment, "/id") + "." + ConfluencePage.versionOf(comment);
    }

    /** Its body and comments are read only if it has changed. */
    Item listed(ConfluencePage page, Readers readers, Collection<String> commentStamps) {
        return new Item(page.itemId(), readers, versionOf(page, commentStamps), () -> {
            // A newer text may have been written for fewer readers than the listing knew of.
            JsonNode content = contents.read(page.type(), page.id())
                    .filter(now -> ConfluencePage.versionOf(now) == page.version())
                    .orElseThrow(() -> new IOException("It changed after it was listed"));
            return write(page, content, commentStamps.isEmpty() ? List.of() : contents.comments(page));
        });
    }

    Item fetched(ConfluencePage page, Readers readers, JsonNode content) throws IOException {
        List<JsonNode> comments = contents.comments(page);
        String version =
                versionOf(page, comments.stream().map(PageItems::stampOf).toList());
        return new Item(page.itemId(), readers, version, () -> write(page, content, comments));
    }

    private String versionOf(ConfluencePage page, Collection<String> commentStamps) {
        return Hashes.ofParts(
                List.of("html " + Html.VERSION, site(), page.toString(), new TreeSet<>(commentStamps).toString()));
    }

    Item attachment(ConfluencePage page, Readers readers, JsonNode file) {
        String id = text(file, "/id");
        String name = text(file, "/title");
        Attachment attachment = new Attachment(
                name,
                file.at(file.has("fileSize") ? "/fileSize" : "/extensions/fileSize")
                        .asLong(0),
                String.valueOf(ConfluencePage.versionOf(file)),
                site() + "/pages/viewpageattachments.action?pageId=" + page.id(),
                updated(file),
                page.archived(),
                page.metadata());
        // Cloud's own download links refuse API tokens.
        Supplier<Request> download = () -> api.cloud
                ? api.v1("/content/" + page.id() + "/child/attachment/" + Request.encode(id) + "/download")
                : api.site
                        .get("/download/attachments/" + page.id() + "/" + Request.encode(name))
                        .query("api", "v2");
        return attachment.toItem(page.itemId() + "/attachment/" + id, readers, api.site, download, extractor);
    }

    private Content write(ConfluencePage page, JsonNode content, List<JsonNode> comments) throws IOException {
        StorageFormat storage = new StorageFormat(site(), api::nameOf);
        String body = storage.toMarkdown(bodyOf(content));
        // A page that only heads a section is still worth finding by its title.
        Markdown out = body.isBlank() ? new Markdown().heading(1, page.title()) : new Markdown().embed(body, 0);
        List<String> authors = new ArrayList<>(
                api.cloud
                        ? List.of(
                                api.nameOf(text(content, "/authorId")), api.nameOf(text(content, "/version/authorId")))
                        : List.of(
                                text(content, "/history/createdBy/displayName"),
                                text(content, "/version/by/displayName")));
        for (JsonNode comment : comments) {
            String author = text(comment, "/history/createdBy/displayName");
            authors.add(author);
            out.heading(2, Comments.heading(author, time(comment, "/history/createdDate")));
            out.quote(() -> out.paragraph(text(comment, "/extensions/inlineProperties/originalSelection")));
            out.embed(storage.toMarkdown(bodyOf(comment)), 2);
        }
        Content written = new Content(out.toString())
                .type(page.type().equals("page") ? "page" : "blog-post")
                .title(page.title())
                .url(site() + "/pages/viewpage.action?pageId=" + page.id())
                .authors(authors.stream()
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .toList())
                .createdAt(time(content, api.cloud ? "/createdAt" : "/history/createdDate"))
                .updatedAt(updated(content))
                .archived(page.archived());
        page.metadata().forEach(written::metadata);
        return written;
    }

    private static String bodyOf(JsonNode content) {
        return text(content, "/body/storage/value");
    }

    private static @Nullable Instant updated(JsonNode content) {
        return time(content, content.path("version").has("when") ? "/version/when" : "/version/createdAt");
    }

    private String site() {
        return api.site.settings().site();
    }
}
