package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FolderHierarchy;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** My Drive, with what is shared with the account, or one shared drive. Each has a change log of its own. */
final class Drive implements Feed {
    static final String MINE = "my-drive";

    private static final int PAGE_SIZE = 1000;
    private static final String OUTLINE = "id,mimeType,parents,trashed";

    private final String id;
    private final String name;
    private final GoogleApi google;
    private final PermissionReader reading;

    /** @param reading for the one listing that a scan may make */
    Drive(String id, String name, GoogleApi google, PermissionReader reading) {
        this.id = id;
        this.name = name;
        this.google = google;
        this.reading = reading;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public String name() {
        return name;
    }

    /** Aims a call at one drive. */
    static Request within(String drive, Request request) {
        request.query("supportsAllDrives", true);
        return drive.equals(MINE) ? request : request.query("driveId", drive).query("includeItemsFromAllDrives", true);
    }

    static String positionOf(String drive, GoogleApi google) throws IOException {
        Request request = google.drive.get("/changes/startPageToken").query("supportsAllDrives", true);
        return text(
                google.drive.json(drive.equals(MINE) ? request : request.query("driveId", drive)), "/startPageToken");
    }

    @Override
    public String position() throws IOException {
        return positionOf(id, google);
    }

    @Override
    public ChangePage list(String cursor, FolderHierarchy tree) throws IOException {
        JsonNode page = search("trashed = false", reading.fields(), cursor);
        List<SharedFile> files = new ArrayList<>();
        for (JsonNode file : array(page, "/files")) {
            if (!place(file, tree)) {
                files.add(new DriveFile(file, reading));
            }
        }
        return new ChangePage(files, text(page, "/nextPageToken"));
    }

    private JsonNode search(String query, String fields, String cursor) throws IOException {
        JsonNode page = google.drive.json(GoogleApi.page(within(id, google.drive.get("/files")), cursor)
                .query("corpora", id.equals(MINE) ? "user" : "drive")
                .query("q", query)
                .query("pageSize", PAGE_SIZE)
                .query("fields", "nextPageToken,incompleteSearch,files(" + fields + ")"));
        if (page.path("incompleteSearch").asBoolean(false)) {
            throw new IOException("Google says that its listing is incomplete");
        }
        return page;
    }

    /** Gives true for a folder. */
    private static boolean place(JsonNode file, FolderHierarchy tree) {
        boolean folder = DriveFile.isFolder(file);
        tree.put(text(file, "/id"), text(file, "/parents/0"), folder, "");
        return folder;
    }

    @Override
    public Optional<String> changes(String position, FolderHierarchy tree, Consumer<String> changed)
            throws IOException {
        List<String> end = new ArrayList<>();
        Paging.follow(cursor -> {
            Response response = google.drive.send(within(id, google.drive.get("/changes"))
                    .query("pageToken", cursor.isEmpty() ? position : cursor)
                    .query("pageSize", PAGE_SIZE)
                    .query(
                            "fields",
                            "nextPageToken,newStartPageToken,changes(changeType,fileId,file(" + OUTLINE + "))"));
            if (response.status() == 400 || response.status() == 410) {
                return "";
            }
            JsonNode page = RestApi.accepted(response).json();
            apply(array(page, "/changes"), tree, changed);
            end.add(text(page, "/newStartPageToken"));
            return text(page, "/nextPageToken");
        });
        return end.stream().filter(token -> !token.isEmpty()).findAny();
    }

    /** A log does not say what changed about a folder, so any change may have been to its sharing. */
    private void apply(List<JsonNode> changes, FolderHierarchy tree, Consumer<String> changed) throws IOException {
        Set<String> folders = new HashSet<>();
        Set<String> live = new HashSet<>();
        Set<String> files = new LinkedHashSet<>();
        for (JsonNode change : changes) {
            String subject = text(change, "/fileId");
            JsonNode file = change.path("file");
            if (text(change, "/changeType").equals("drive")) {
                if (!id.equals(MINE)) {
                    folders.add(id);
                    live.add(id);
                }
            } else if (file.isObject() ? place(file, tree) : tree.isFolder(subject)) {
                folders.add(subject);
                if (file.isObject() && !file.path("trashed").asBoolean(false)) {
                    live.add(subject);
                }
            } else {
                files.add(subject);
            }
        }
        if (!folders.isEmpty()) {
            reading.forget();
        }
        files.addAll(tree.filesUnder(folders));
        files.forEach(changed);
        explore(live, tree, file -> {
            if (files.add(file)) {
                changed.accept(file);
            }
        });
    }

    /** A folder that was moved in, restored or newly shared brings files of which the tree knows nothing. */
    private void explore(Set<String> folders, FolderHierarchy tree, Consumer<String> found) throws IOException {
        Set<String> seen = new HashSet<>(folders);
        Deque<String> open = new ArrayDeque<>(folders);
        while (!open.isEmpty()) {
            for (JsonNode child : childrenOf(open.pop())) {
                String childId = text(child, "/id");
                if (!place(child, tree)) {
                    found.accept(childId);
                } else if (seen.add(childId)) {
                    open.add(childId);
                }
            }
        }
    }

    private List<JsonNode> childrenOf(String folder) throws IOException {
        List<JsonNode> children = new ArrayList<>();
        try {
            Paging.follow(cursor -> {
                JsonNode page = search("'" + folder + "' in parents and trashed = false", OUTLINE, cursor);
                children.addAll(array(page, "/files"));
                return text(page, "/nextPageToken");
            });
        } catch (RefusedException goneSinceItChanged) {
            return List.of();
        }
        return children;
    }
}
