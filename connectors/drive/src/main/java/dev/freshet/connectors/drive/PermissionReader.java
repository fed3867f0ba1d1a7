package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.http.Request;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** One listing or fetch, in which a folder's or a drive's permissions are asked for once. Thread-safe. */
final class PermissionReader {
    private static final String FILE = "id,name,mimeType,parents,driveId,trashed,version,md5Checksum,size,webViewLink,"
            + "createdTime,modifiedTime,owners(displayName),lastModifyingUser(displayName)";
    private static final String PERMISSION =
            "type,role,emailAddress,domain,allowFileDiscovery,deleted,expirationTime,view";
    private static final Set<String> READING_ROLES =
            Set.of("owner", "organizer", "fileOrganizer", "writer", "commenter", "reader");

    final GoogleApi google;
    final SourceContext context;
    private final Map<String, List<JsonNode>> folderPermissions = new ConcurrentHashMap<>();
    private final Map<String, Optional<JsonNode>> drives = new ConcurrentHashMap<>();

    PermissionReader(GoogleApi google, SourceContext context) {
        this.google = google;
        this.context = context;
    }

    /** What to ask for of a file. */
    String fields() {
        return context.fixedReaders().isPresent()
                ? FILE
                : FILE + ",hasAugmentedPermissions,inheritedPermissionsDisabled,permissions(" + PERMISSION + ")";
    }

    /** Empty also for a folder, and for a file that is in the trash, by itself or through a folder. */
    Optional<DriveFile> find(String id) throws IOException {
        return google.drive
                .find(google.file(id, "").query("fields", fields()))
                .filter(file -> !file.path("trashed").asBoolean(false) && !DriveFile.isFolder(file))
                .map(file -> new DriveFile(file, this));
    }

    /** For when a folder is known to have changed since. */
    void forget() {
        folderPermissions.clear();
        drives.clear();
    }

    boolean isMemberOf(String drive) throws IOException {
        return describe(drive).isPresent();
    }

    private Optional<JsonNode> describe(String drive) throws IOException {
        Optional<JsonNode> known = drives.get(drive);
        if (known == null) {
            known = google.drive.find(google.drive
                    .get("/drives/" + Request.encode(drive))
                    .query("fields", "id,restrictions(driveMembersOnly)"));
            drives.put(drive, known);
        }
        return known;
    }

    Grants grantsOf(JsonNode file) throws IOException {
        Grants grants = grantsIn(permissionsOf(file));
        String drive = text(file, "/driveId");
        // Shares with others stay on record while a drive is closed to them.
        if (!drive.isEmpty()
                && describe(drive)
                        .map(found -> found.at("/restrictions/driveMembersOnly").asBoolean(false))
                        .orElse(false)) {
            grants.limitTo(grantsIn(ofFolder(drive)));
        }
        if (!drive.isEmpty() && isMemberOf(drive)) {
            List<JsonNode> known = folderPermissions.get(drive);
            grants.within(
                    GoogleGroups.drive(drive),
                    known == null ? membersOf(drive, google) : grantsIn(google.driveMembers.get(drive, () -> known)));
        }
        return grants;
    }

    private List<JsonNode> permissionsOf(JsonNode file) throws IOException {
        if (file.path("permissions").isArray()) {
            return array(file, "/permissions");
        }
        // Only files in shared drives say that they have no permissions but their folder's.
        boolean inherits = !file.path("hasAugmentedPermissions").asBoolean(true)
                && !file.path("inheritedPermissionsDisabled").asBoolean(false)
                && !text(file, "/parents/0").isEmpty();
        return inherits ? ofFolder(text(file, "/parents/0")) : ask(text(file, "/id"), google);
    }

    private List<JsonNode> ofFolder(String id) throws IOException {
        List<JsonNode> known = folderPermissions.get(id);
        if (known == null) {
            known = ask(id, google);
            folderPermissions.put(id, known);
        }
        return known;
    }

    static Grants membersOf(String drive, GoogleApi google) throws IOException {
        return grantsIn(google.driveMembers.get(drive, () -> ask(drive, google)));
    }

    private static List<JsonNode> ask(String id, GoogleApi google) throws IOException {
        return GoogleApi.all(
                google.drive,
                () -> google.file(id, "/permissions")
                        .query("pageSize", 100)
                        .query("fields", "nextPageToken,permissions(" + PERMISSION + ")"),
                "permissions");
    }

    private static Grants grantsIn(List<JsonNode> permissions) {
        Grants grants = new Grants();
        for (JsonNode permission : permissions) {
            // A view shows a folder's name or a published copy, and not the file.
            if (READING_ROLES.contains(text(permission, "/role"))
                    && text(permission, "/view").isEmpty()
                    && !permission.path("deleted").asBoolean(false)
                    && grants.noteIfInForce(permission, "/expirationTime")) {
                add(permission, grants);
            }
        }
        return grants;
    }

    private static void add(JsonNode permission, Grants grants) {
        String type = text(permission, "/type");
        String address = text(permission, "/emailAddress").toLowerCase(Locale.ROOT);
        String domain = text(permission, "/domain");
        // Without it, the share is for those who have been given the link.
        boolean searchable = permission.path("allowFileDiscovery").asBoolean(false);
        if (type.equals("user") && address.contains("@")) {
            grants.person(address);
        } else if (type.equals("group") && address.contains("@")) {
            grants.group(GoogleGroups.group(address));
        } else if (type.equals("domain") && searchable && !domain.isBlank()) {
            grants.domain(domain);
        } else if (type.equals("anyone") && searchable) {
            grants.everyone();
        }
    }
}
