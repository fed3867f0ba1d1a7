package dev.freshet.connectors.drive;

import static dev.freshet.connectors.contract.FakeService.object;
import static dev.freshet.connectors.feed.FakeStore.sparse;

import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.schemas.Hashes;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How Google describes the fake's things. */
final class DriveJson {
    /** The name of someone who sees only that a limited folder is there. */
    static final String ONLOOKER = "onlooker@example.com";

    private DriveJson() {}

    static Map<String, Object> file(Node node) {
        boolean shared = FakeDrive.isShared(node);
        boolean plain = node.bytes != null && node.kind.isEmpty();
        return sparse(
                "id",
                node.id,
                "name",
                node.name,
                "mimeType",
                node.bytes == null ? "application/vnd.google-apps.folder" : plain ? "text/plain" : node.kind,
                "parents",
                List.of(node.parent.id),
                "driveId",
                shared ? node.drive() : null,
                "trashed",
                node.isTrashed(),
                "version",
                String.valueOf(node.version),
                "md5Checksum",
                plain ? Hashes.of(node.bytes) : null,
                "size",
                plain ? String.valueOf(node.bytes.length) : null,
                "webViewLink",
                "https://drive.example.com/" + node.id,
                "createdTime",
                "2026-01-02T03:04:05.000Z",
                "modifiedTime",
                "2026-02-03T04:05:06.000Z",
                "lastModifyingUser",
                object("displayName", "Ada"),
                "inheritedPermissionsDisabled",
                !node.inherits,
                "hasAugmentedPermissions",
                shared ? (Object) !node.shares.isEmpty() : null,
                "permissions",
                shared ? null : permissions(node));
    }

    static List<Map<String, Object>> permissions(Node node) {
        return node.allShares().stream().map(DriveJson::permission).toList();
    }

    private static Map<String, Object> permission(Share share) {
        Audience audience = share.audience();
        boolean wide = audience == Audience.DOMAIN || audience == Audience.ANYONE;
        return sparse(
                "type", audience == Audience.PERSON ? "user" : audience.name().toLowerCase(Locale.ROOT),
                "role", "reader",
                "emailAddress",
                        wide ? null : audience == Audience.GROUP ? share.name() + "@groups.example.com" : share.name(),
                "domain", audience == Audience.DOMAIN ? share.name() : null,
                "allowFileDiscovery", wide ? (Object) !share.byLink() : null,
                "view", share.name().equals(ONLOOKER) ? "metadata" : null,
                "expirationTime",
                        share.expires() == null ? null : share.expires().toString());
    }

    static Map<String, Object> member(String name) {
        if (name.equals(FakeDrive.ORGANISATION)) {
            return object("type", "CUSTOMER", "id", "C01");
        }
        return name.contains("@")
                ? object("type", "USER", "email", name, "status", name.startsWith("suspended") ? "SUSPENDED" : "ACTIVE")
                : object("type", "GROUP", "email", name + "@groups.example.com");
    }
}
