package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FolderHierarchy;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Pager;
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
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** My Drive, with what is shared with the account, or one shared drive. Each has a change log of its own. */
final class Drive implements Feed {
    static final String MINE = "my-drive";

    private static final String OUTLINE = "id,mimeType,parents,trashed,driveId";

    private final String id;
    private final String name;
    private final GoogleApi google;
    private final PermissionReader reading;

    private final Predicate<String> isMember;

    /** @param isMember of a shared drive, which then has its own log. What is shared out of any other comes with My Drive. */
    Drive(String id, String name, GoogleApi google, PermissionReader reading, Predicate<String> isMember) {
        this.isMember = isMember;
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

    @Override
    public Optional<String> container() {
        return id.equals(MINE) ? Optional.empty() : Optional.of(GoogleGroups.drive(id));
    }

    private boolean isOwn(JsonNode file) {
        return !id.equals(MINE) || !isMember.test(text(file, "/driveId"));
    }

    /** Aims a call at one drive. */
    static Request within(String drive, Request request) {
        request.query("supportsAllDrives", true).query("includeItemsFromAllDrives", true);
        return drive.equals(MINE) ? request : request.query("driveId", drive);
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
    public ChangePage list(Pager.Slot slot, FolderHierarchy tree) throws IOException {
        if (slot.cursor().isEmpty()) {
            reading.forget();
            google.driveMembers.expire(id);
        }
        JsonNode page = search("trashed = false", reading.fields(), slot);
        List<SharedFile> files = new ArrayList<>();
        Set<String> sharedOut = new HashSet<>();
        for (JsonNode file : array(page, "/files").stream().filter(this::isOwn).toList()) {
            if (!place(file, tree)) {
                files.add(new DriveFile(file, reading));
            } else if (id.equals(MINE) && file.has("driveId")) {
                sharedOut.add(text(file, "/id"));
            }
        }
        // A search gives a folder that is shared out of another's drive, but not what is in it.
        explore(sharedOut, reading.fields(), tree, file -> files.add(new DriveFile(file, reading)));
        return new ChangePage(files, text(page, "/nextPageToken"));
    }

    private JsonNode search(String query, String fields, Pager.Slot slot) throws IOException {
        JsonNode page = google.drive.json(GoogleApi.page(within(id, google.drive.get("/files")), slot.cursor())
                .query("corpora", id.equals(MINE) ? "user" : "drive")
                .query("q", query)
                .query("pageSize", slot.size())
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
            if (!isOwn(file)) {
                continue;
            }
            if (text(change, "/changeType").equals("drive")) {
                if (!id.equals(MINE)) {
                    google.driveMembers.expire(id);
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
        explore(live, OUTLINE, tree, file -> {
            if (files.add(text(file, "/id"))) {
                changed.accept(text(file, "/id"));
            }
        });
    }

    /** A folder that was moved in, restored or newly shared brings files of which the tree knows nothing. */
    private void explore(Set<String> folders, String fields, FolderHierarchy tree, Consumer<JsonNode> found)
            throws IOException {
        Set<String> seen = new HashSet<>(folders);
        Deque<String> open = new ArrayDeque<>(folders);
        while (!open.isEmpty()) {
            for (JsonNode child : childrenOf(open.pop(), fields)) {
                String childId = text(child, "/id");
                if (!place(child, tree)) {
                    found.accept(child);
                } else if (seen.add(childId)) {
                    open.add(childId);
                }
            }
        }
    }

    private List<JsonNode> childrenOf(String folder, String fields) throws IOException {
        List<JsonNode> children = new ArrayList<>();
        try {
            Paging.follow(cursor -> {
                JsonNode page = search(
                        "'" + folder + "' in parents and trashed = false",
                        fields,
                        new Pager.Slot(cursor, PAGE_SIZE, false));
                children.addAll(array(page, "/files"));
                return text(page, "/nextPageToken");
            });
        } catch (RefusedException goneSinceItChanged) {
            return List.of();
        }
        return children;
    }
}
