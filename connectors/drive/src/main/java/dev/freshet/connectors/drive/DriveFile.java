package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A file in Drive. Docs are read through their own API, and Sheets and Slides as Office files, which have every sheet. */
record DriveFile(JsonNode file, PermissionReader reading) implements SharedFile {
    private static final String NATIVE = "application/vnd.google-apps.";
    private static final String DOCUMENT = NATIVE + "document";
    private static final String OFFICE = "application/vnd.openxmlformats-officedocument.";

    private record Export(String mediaType, String extension) {}

    private static final Map<String, Export> EXPORTS = Map.of(
            NATIVE + "spreadsheet", new Export(OFFICE + "spreadsheetml.sheet", ".xlsx"),
            NATIVE + "presentation", new Export(OFFICE + "presentationml.presentation", ".pptx"));

    private static final Set<String> LASTING_REFUSALS = Set.of(
            "exportSizeLimitExceeded",
            "cannotExportFile",
            "cannotDownloadFile",
            "cannotDownloadAbusiveFile",
            "fileNotExportable",
            "fileNotDownloadable");

    static boolean isFolder(JsonNode file) {
        return text(file, "/mimeType").equals(NATIVE + "folder");
    }

    @Override
    public String id() {
        return text(file, "/id");
    }

    /** The id of its shared drive, or an empty string. */
    String drive() {
        return text(file, "/driveId");
    }

    private String name() {
        return text(file, "/name");
    }

    private String type() {
        return text(file, "/mimeType");
    }

    private long size() {
        return file.path("size").asLong(0);
    }

    private Extractor extractor() {
        return reading.context.extractor();
    }

    @Override
    public Optional<String> reasonToSkip() {
        boolean readable = type().startsWith(NATIVE)
                ? type().equals(DOCUMENT) || EXPORTS.containsKey(type())
                : extractor().accepts(name()) && (name().contains(".") || !type().matches("(image|audio|video)/.*"));
        return readable ? Optional.empty() : Optional.of(KIND_NOT_READ);
    }

    /** Drive's own version also moves for changes that nobody sees, so a checksum is better where there is one. */
    @Override
    public String version() {
        return Hashes.ofParts(List.of(
                extractor().version() + " " + DocumentText.VERSION,
                text(file, file.has("md5Checksum") ? "/md5Checksum" : "/version"),
                name(),
                text(file, "/modifiedTime"),
                authors().toString()));
    }

    /** A name in Drive need not have an extension. */
    @Override
    public boolean isSlow() {
        return !type().equals(DOCUMENT)
                && (EXPORTS.containsKey(type())
                        || extractor().isSlow(name(), size())
                        || (!name().contains(".") && !type().startsWith("text/")));
    }

    @Override
    public Grants grants() throws IOException {
        return reading.grantsOf(file);
    }

    @Override
    public Content load() throws IOException {
        return content()
                .title(name())
                .url(file.has("webViewLink") ? text(file, "/webViewLink") : null)
                .authors(authors())
                .createdAt(time(file, "/createdTime"))
                .updatedAt(time(file, "/modifiedTime"));
    }

    private Content content() throws IOException {
        GoogleApi google = reading.google;
        if (type().equals(DOCUMENT)) {
            return DocumentText.of(google.docs.json(google.docs
                    .get("/documents/" + Request.encode(id()))
                    .query("includeTabsContent", true)
                    // Those who may only view a document do not see its suggestions.
                    .query("suggestionsViewMode", "PREVIEW_WITHOUT_SUGGESTIONS")
                    .query("prettyPrint", false)));
        }
        Export export = EXPORTS.get(type());
        if (export == null) {
            Request request = google.file(id(), "").query("alt", "media");
            return extractor().extract(name(), google.drive.download(request, size(), LASTING_REFUSALS));
        }
        Request request =
                google.drive.get("/files/" + Request.encode(id()) + "/export").query("mimeType", export.mediaType());
        return extractor().extract(name() + export.extension(), google.drive.download(request, 0, LASTING_REFUSALS));
    }

    private List<String> authors() {
        return Json.distinctTexts(file, "/owners/0/displayName", "/lastModifyingUser/displayName");
    }

    @Override
    public Optional<DriveFile> reread() throws IOException {
        return new PermissionReader(reading.google, reading.context).find(id());
    }
}
