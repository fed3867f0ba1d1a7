package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FolderHierarchy;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Faults;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RestApi;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** A document library or a OneDrive. Delta serves for listing too, because paging through folders can miss items. */
record Library(String id, String title, Site site, Tenant tenant) implements Feed {
    private static final String FIELDS = "id,name,eTag,size,webUrl,file,folder,remoteItem,deleted,parentReference,"
            + "createdBy,createdDateTime,lastModifiedBy,lastModifiedDateTime";
    private static final String WITH_SHARING =
            "deltashowremovedasdeleted, deltatraversepermissiongaps, deltashowsharingchanges";
    private static final String END = "/@odata.deltaLink";

    @Override
    public String name() {
        return site.name() + " / " + title;
    }

    String idOf(String item) {
        return "file/" + id + "/" + item;
    }

    Request item(String item, String part) {
        return tenant.graph.get("/drives/" + Request.encode(id) + "/items/" + Request.encode(item) + part);
    }

    Optional<LibraryFile> find(String item) throws IOException {
        return tenant.graph
                .find(item(item, "").query("$select", FIELDS + ",publication"))
                .filter(entry -> isFile(entry) && !entry.has("deleted"))
                .map(entry -> new LibraryFile(entry, this));
    }

    /** A shortcut to another library's file is not one. */
    private static boolean isFile(JsonNode entry) {
        return entry.has("file") && !entry.has("remoteItem");
    }

    private Request delta(String link) throws IOException {
        Request request = link.isEmpty()
                ? tenant.graph
                        .get("/drives/" + Request.encode(id) + "/root/delta")
                        .query("$select", FIELDS)
                : Request.get(RestApi.link(link));
        return request.header("Prefer", WITH_SHARING);
    }

    @Override
    public String position() throws IOException {
        String link = text(tenant.graph.json(delta("").query("token", "latest")), END);
        if (link.isEmpty()) {
            throw new IOException("Graph gave no link to follow its changes by");
        }
        return link;
    }

    @Override
    public ChangePage list(Pager.Slot slot, FolderHierarchy tree) throws IOException {
        Response response = tenant.graph.send(
                slot.size() == PAGE_SIZE
                        ? delta(slot.cursor())
                        : delta(slot.cursor().replaceAll("&(\\$|%24)top=\\d+", ""))
                                .query("$top", slot.size()));
        if (response.status() == 410) {
            throw new HttpStatusException(
                    response, "Graph wants the listing to start again: " + RestApi.describe(response));
        }
        JsonNode page = RestApi.accepted(response).json();
        List<SharedFile> files = new ArrayList<>();
        for (JsonNode entry : entriesOf(page)) {
            if (!entry.has("deleted")) {
                place(entry, tree);
                if (isFile(entry)) {
                    files.add(new LibraryFile(entry, this));
                } else if (tree.isListing() && entry.has("folder")) {
                    noteSharing(entry, tree);
                }
            }
        }
        return new ChangePage(files, text(page, Tenant.NEXT));
    }

    @Override
    public Optional<String> changes(String position, FolderHierarchy tree, Consumer<String> changed)
            throws IOException {
        List<String> end = new ArrayList<>();
        Paging.follow(link -> {
            Response response = tenant.graph.send(delta(link.isEmpty() ? position : link));
            if (response.status() == 410) {
                return "";
            }
            JsonNode page = RestApi.accepted(response).json();
            apply(entriesOf(page), tree, changed);
            end.add(text(page, END));
            return text(page, Tenant.NEXT);
        });
        return end.stream().filter(link -> !link.isEmpty()).findAny();
    }

    private static List<JsonNode> entriesOf(JsonNode page) throws IOException {
        if (text(page, Tenant.NEXT).isEmpty() && text(page, END).isEmpty()) {
            throw new IOException("Graph's delta broke off, with neither a next page nor an end");
        }
        return array(page, "/value");
    }

    /**
     * Delta sends the folders above every change, so only those that have changed themselves reach their files. It does not
     * always flag one that has lost its last share, so their permissions are compared too.
     */
    private void apply(List<JsonNode> entries, FolderHierarchy tree, Consumer<String> changed) throws IOException {
        Set<String> above = new HashSet<>();
        entries.forEach(entry -> above.add(
                entry.has("parentReference")
                        ? idOf(text(entry, "/parentReference/id"))
                        : tree.parentOf(idOf(text(entry, "/id"))).orElse("")));
        Set<String> folders = new HashSet<>();
        Map<String, JsonNode> unflagged = new LinkedHashMap<>();
        for (JsonNode entry : entries) {
            String item = idOf(text(entry, "/id"));
            boolean known = tree.contains(item);
            boolean moved = place(entry, tree) && known;
            if (!tree.isFolder(item)) {
                changed.accept(item);
            } else if (moved || entry.has("@microsoft.graph.sharedChanged")) {
                folders.add(item);
            } else if (!text(entry, "/parentReference/id").isEmpty() || entries.size() == 1) {
                unflagged.put(item, entry);
            }
        }
        tree.filesUnder(folders).forEach(changed);
        Set<String> reshared = new HashSet<>();
        for (Map.Entry<String, JsonNode> folder : unflagged.entrySet()) {
            if (noteSharing(folder.getValue(), tree).orElse(!above.contains(folder.getKey()))) {
                reshared.add(folder.getKey());
            }
        }
        tree.filesUnder(reshared).forEach(changed);
    }

    /** Whether a folder's permissions differ from when they were last read. Empty if that is not known. */
    private Optional<Boolean> noteSharing(JsonNode folder, FolderHierarchy tree) throws IOException {
        if (!tenant.mirrorsReaders) {
            return Optional.of(false);
        }
        String digest;
        try {
            digest = Hashes.of(
                    tenant.all(item(text(folder, "/id"), "/permissions")).toString());
        } catch (IOException e) {
            Faults.causeOfOne(e);
            return Optional.empty();
        }
        return tree.putSharing(idOf(text(folder, "/id")), digest).map(before -> !before.equals(digest));
    }

    /** A folder's name is in the address of every file below it. A deleted entry may not say what it was. */
    private boolean place(JsonNode entry, FolderHierarchy tree) {
        String item = idOf(text(entry, "/id"));
        boolean deleted = entry.has("deleted");
        boolean folder = deleted ? tree.isFolder(item) : !isFile(entry);
        return tree.put(
                item,
                idOf(text(entry, "/parentReference/id")),
                folder,
                folder && !deleted ? "/" + text(entry, "/name") : "");
    }
}
