package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.contract.FakeService.object;
import static dev.freshet.connectors.feed.FakeStore.sparse;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.feed.FakeStore;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** How Microsoft describes the fake's things. The payments group is granted through its site's group of members. */
record TenantJson(String host, Map<String, String> drafts) {
    /** After a group's name, it stands for the group's owners. */
    static final String OWNERS = " owners";

    /** Someone with Limited Access. */
    static final String PASSER_BY = "passer-by@example.com";

    static String siteId(String drive) {
        return "sharepoint.example.com," + drive + ",web";
    }

    static String guid(String group) {
        return UUID.nameUUIDFromBytes(group.getBytes(UTF_8)).toString();
    }

    private String urlOf(String drive) {
        return host + (drive.equals(FakeStore.PERSONAL) ? "/personal/ada" : "/sites/" + drive);
    }

    Map<String, Object> site(String drive) {
        return object(
                "id",
                siteId(drive),
                "displayName",
                drive,
                "webUrl",
                urlOf(drive),
                "isPersonalSite",
                drive.equals(FakeStore.PERSONAL));
    }

    Map<String, Object> drive(String drive) {
        return object("id", drive, "name", "Documents", "webUrl", urlOf(drive) + "/Documents");
    }

    private String addressOf(Node node) {
        return node.parent == null ? urlOf(node.id) + "/Documents" : addressOf(node.parent) + "/" + node.name;
    }

    Map<String, Object> item(Node node) {
        return sparse(
                "id",
                node.id,
                "name",
                node.name,
                "eTag",
                node.id + "," + node.version,
                "webUrl",
                addressOf(node),
                "size",
                node.bytes == null ? 0 : node.bytes.length,
                node.bytes == null ? "folder" : "file",
                Map.of(),
                "parentReference",
                node.parent == null ? null : object("id", node.parent.id),
                "createdBy",
                object("user", object("displayName", "Ada")),
                "lastModifiedDateTime",
                "2026-02-03T04:05:06Z",
                "publication",
                object("level", "published", "versionId", drafts.getOrDefault(node.id, node.version + ".0")));
    }

    Map<String, Object> page(Node node, boolean expanded) {
        Map<String, Object> page = item(node);
        page.put("title", node.name);
        page.put("publishingState", page.remove("publication"));
        if (expanded) {
            Object text = object("innerHtml", new String(node.bytes, UTF_8));
            Object links = object(
                    "data",
                    object(
                            "serverProcessedContent",
                            object("searchablePlainTexts", List.of(object("key", "title", "value", "Useful links")))));
            page.put(
                    "canvasLayout",
                    object(
                            "horizontalSections",
                                    List.of(object("columns", List.of(object("webparts", List.of(text))))),
                            "verticalSection", object("webparts", List.of(links))));
        }
        return page;
    }

    Map<String, Object> permission(Share share) {
        Map<String, Object> principal = principal(share);
        Object identity = isSiteGroup(share)
                ? object("siteGroup", object("id", "5", "loginName", "Members"))
                : object("siteUser", object("loginName", principal.get("LoginName"), "email", principal.get("Email")));
        return sparse(
                "roles",
                share.name().equals(PASSER_BY) ? List.of() : List.of("read"),
                "link",
                share.byLink()
                        ? object(
                                "scope",
                                Map.of(Audience.ANYONE, "anonymous", Audience.DOMAIN, "organization")
                                        .getOrDefault(share.audience(), "users"))
                        : null,
                share.byLink() ? "grantedToIdentitiesV2" : "grantedToV2",
                share.byLink() ? List.of(identity) : identity,
                "expirationDateTime",
                share.expires() == null
                        ? "0001-01-01T00:00:00Z"
                        : share.expires().toString());
    }

    List<Map<String, Object>> roleAssignments(Node page) {
        return page.allShares().stream()
                .map(share -> object(
                        "Member",
                        isSiteGroup(share) || share.byLink()
                                ? object(
                                        "PrincipalType",
                                        8,
                                        "Id",
                                        5,
                                        "LoginName",
                                        share.byLink() ? "SharingLinks.1.Flexible.2" : "Members")
                                : principal(share),
                        "RoleDefinitionBindings",
                        List.of(object(
                                "BasePermissions",
                                object("Low", share.name().equals(PASSER_BY) ? "134287360" : "138612833")))))
                .toList();
    }

    private static boolean isSiteGroup(Share share) {
        return share.audience() == Audience.GROUP && share.name().equals(FakeStore.PAYMENTS);
    }

    static Map<String, Object> principal(Share share) {
        String name = share.name();
        String login = switch (share.audience()) {
            case PERSON -> "i:0#.f|membership|" + name.replace("@", "@tenant.");
            case GROUP ->
                name.endsWith(OWNERS)
                        ? "c:0o.c|federateddirectoryclaimprovider|" + guid(name.replace(OWNERS, "")) + "_o"
                        : "c:0t.c|tenant|" + guid(name);
            case DOMAIN -> "c:0-.f|rolemanager|spo-grid-all-users/" + guid(name);
            case ANYONE -> "c:0(.s|true";
        };
        return object(
                "PrincipalType",
                share.audience() == Audience.PERSON ? 1 : 4,
                "LoginName",
                login,
                "Email",
                name,
                "Expiration",
                "");
    }

    static Map<String, Object> member(String name) {
        return name.contains("@")
                ? object(
                        "@odata.type",
                        "#microsoft.graph.user",
                        "mail",
                        name,
                        "userPrincipalName",
                        name.replace("@", "@tenant."),
                        "userType",
                        name.startsWith("guest") ? "Guest" : "Member",
                        "accountEnabled",
                        !name.startsWith("disabled"))
                : object("@odata.type", "#microsoft.graph.group", "mail", name + "@example.com");
    }
}
