package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A file in a library or a OneDrive. */
record LibraryFile(JsonNode entry, Library library) implements SharedFile {
    private static final Set<String> LASTING_REFUSALS = Set.of("malwareDetected");

    @Override
    public String id() {
        return library.idOf(item());
    }

    private String item() {
        return text(entry, "/id");
    }

    private String name() {
        return text(entry, "/name");
    }

    private long size() {
        return entry.path("size").asLong(0);
    }

    private Tenant tenant() {
        return library.tenant();
    }

    @Override
    public Optional<String> reasonToSkip() {
        return tenant().extractor.accepts(name()) ? Optional.empty() : Optional.of(KIND_NOT_READ);
    }

    /** Delta may leave out the tag that follows the content alone. */
    @Override
    public String version() {
        return Hashes.ofParts(List.of(
                tenant().extractor.version() + " " + size(),
                text(entry, "/eTag"),
                text(entry, "/lastModifiedDateTime"),
                text(entry, "/webUrl"),
                library.name()));
    }

    @Override
    public boolean isSlow() {
        return tenant().extractor.isSlow(name(), size());
    }

    @Override
    public Grants grants() throws IOException {
        return new Principals(library.site().url(), tenant().settings.accounts())
                .ofPermissions(tenant().all(library.item(item(), "/permissions")));
    }

    @Override
    public Content load() throws IOException {
        Request request = library.item(item(), "/content").allowElsewhere(tenant().settings::isSharePoint);
        Content content =
                tenant().extractor.extract(name(), tenant().graph.download(request, size(), LASTING_REFUSALS));
        return library.site().describe(content, entry).title(name()).metadata("library", library.title());
    }

    /** Only a file that is asked for by itself is sure to say whether it is published. */
    @Override
    public Optional<LibraryFile> reread() throws IOException {
        Optional<LibraryFile> now = library.find(item());
        if (now.isPresent() && now.get().entry().has("publication")) {
            Drafts.refuse(now.get().entry().path("publication"));
        }
        return now;
    }
}
