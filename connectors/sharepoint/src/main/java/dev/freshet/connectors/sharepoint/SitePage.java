package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A modern page or a news post. */
record SitePage(JsonNode entry, SitePages pages) implements SharedFile {
    /** Changes when the same page would give other text. */
    private static final String TEXT_VERSION = "1." + Html.VERSION;

    @Override
    public String id() {
        return pages.idOf(page());
    }

    private String page() {
        return text(entry, "/id");
    }

    @Override
    public Optional<String> reasonToSkip() {
        return Optional.empty();
    }

    @Override
    public String version() {
        return Hashes.ofParts(List.of(
                TEXT_VERSION,
                text(entry, "/eTag"),
                text(entry, "/lastModifiedDateTime"),
                text(entry, "/webUrl"),
                pages.name()));
    }

    @Override
    public boolean isSlow() {
        return false;
    }

    /** Graph does not tell a page's permissions. Its id is that of its file in SharePoint's own API. */
    @Override
    public Grants grants() throws IOException {
        String site = pages.site().url();
        String path = "/GetFileById('" + Request.encode(page())
                + "')/ListItemAllFields/RoleAssignments?$expand=Member,RoleDefinitionBindings";
        return new Principals(site, pages.tenant().settings.accounts())
                .ofRoleAssignments(pages.tenant().allAt(site, path));
    }

    @Override
    public Content load() throws IOException {
        JsonNode page = pages.tenant().graph.json(pages.page(page()).query("$expand", "canvasLayout"));
        Drafts.refuse(page.path("publishingState"));
        String title = text(page, text(page, "/title").isBlank() ? "/name" : "/title");
        Markdown out = new Markdown().heading(1, title).paragraph(text(page, "/titleArea/textAboveTitle"));
        for (JsonNode section : page.at("/canvasLayout/horizontalSections")) {
            section.path("columns").forEach(column -> write(column, out));
        }
        write(page.at("/canvasLayout/verticalSection"), out);
        Content content = new Content(out.toString())
                .type(text(page, "/promotionKind").equals("newsPost") ? "blog-post" : "page")
                .title(title);
        return pages.site().describe(content, page);
    }

    /** Web parts other than text give what they offer to SharePoint's own search. */
    private void write(JsonNode column, Markdown out) {
        for (JsonNode part : column.path("webparts")) {
            JsonNode offered = part.at("/data/serverProcessedContent");
            Json.texts(offered.path("searchablePlainTexts"), "/value").forEach(out::paragraph);
            Stream.concat(
                            Stream.of(text(part, "/innerHtml")),
                            Json.texts(offered.path("htmlStrings"), "/value").stream())
                    .forEach(html -> out.embed(Html.fragment(html, pages.site().url() + "/"), 0));
        }
    }

    @Override
    public Optional<SitePage> reread() throws IOException {
        return pages.find(page());
    }
}
