package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Members;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Works out who is in Confluence's groups and who may view its spaces, and gives those their names. */
final class ConfluenceMembers extends Members {
    private static final String LICENSED = "site/licensed";
    private static final Set<String> CLASSES_OF_ALL =
            Set.of("anonymous-users", "all-licensed-users", "authenticated-users");

    private final ConfluenceApi api;
    private @Nullable Set<String> viewingRoles;

    ConfluenceMembers(ConfluenceApi api) {
        this.api = api;
        relyOn(api.grants);
    }

    static String space(Space space, boolean cloud) {
        return "space/" + (cloud ? space.id() : space.key());
    }

    /** By its id on Cloud, and its name on Data Center. */
    static String group(String id) {
        return "group/" + id;
    }

    @Override
    protected Set<String> read(String kind, String id) throws IOException {
        String segment = Request.encode(id);
        return switch (kind) {
            case "space" -> api.cloud ? ofCloudSpace(segment) : ofDataCenterSpace(segment);
            case "group" ->
                api.people.emailsOf(
                        api.cloud
                                ? api.allCounted(() -> api.v1("/group/" + segment + "/membersByGroupId"), "")
                                : api.all(() -> api.v1("/group/" + segment + "/member")));
            case "site" -> api.cloud ? ofCloudSite() : of(group("confluence-users"));
            default -> Set.of();
        };
    }

    private Set<String> ofCloudSpace(String id) throws IOException {
        Set<String> emails = new HashSet<>();
        for (JsonNode grant : grants("/spaces/" + id + "/permissions")) {
            if (text(grant, "/operation/key").equals("read")
                    && text(grant, "/operation/targetType").equals("space")) {
                emails.addAll(ofPrincipal(text(grant, "/principal/type"), text(grant, "/principal/id")));
            }
        }
        Set<String> roles = viewingRoles();
        for (JsonNode grant : roles.isEmpty() ? List.<JsonNode>of() : grants("/spaces/" + id + "/role-assignments")) {
            if (roles.contains(text(grant, "/roleId"))) {
                emails.addAll(
                        ofPrincipal(text(grant, "/principal/principalType"), text(grant, "/principal/principalId")));
            }
        }
        return emails;
    }

    private List<JsonNode> grants(String path) throws IOException {
        return api.grants.get(path.substring(1), () -> api.allV2(path));
    }

    /** None on a site that does not use roles yet. */
    private synchronized Set<String> viewingRoles() throws IOException {
        if (viewingRoles == null) {
            boolean used = api.site
                    .find(api.v2("/space-role-mode"))
                    .filter(mode -> text(mode, "/mode").startsWith("ROLES"))
                    .isPresent();
            viewingRoles = (used ? api.allV2("/space-roles") : List.<JsonNode>of())
                    .stream()
                            .filter(role -> Json.texts(role.path("spacePermissions"), "")
                                    .contains("read/space"))
                            .map(role -> text(role, "/id"))
                            .collect(Collectors.toSet());
        }
        return viewingRoles;
    }

    private Set<String> ofDataCenterSpace(String key) throws IOException {
        Set<String> emails = new HashSet<>();
        for (String part : List.of("", "/anonymous")) {
            // It refuses those who are not administrators with a 500.
            for (JsonNode grant : api.grants.get(
                    "spaces/" + key + "/permissions" + part,
                    () -> Json.array(
                            api.site.json(api.v1("/space/" + key + "/permissions" + part)
                                    .expect(500)),
                            ""))) {
                if (text(grant, "/operation/operationKey").equals("read")
                        && text(grant, "/operation/targetType").equals("space")) {
                    String type = text(grant, "/subject/type");
                    emails.addAll(
                            ofPrincipal(type, text(grant, type.equals("user") ? "/subject/userKey" : "/subject/name")));
                }
            }
        }
        return emails;
    }

    /** The site may bar anonymous callers whatever a space says, so such a grant counts only for those with a licence. */
    private Set<String> ofPrincipal(String type, String id) throws IOException {
        return switch (type.toLowerCase(Locale.ROOT).replace('-', '_')) {
            case "user" -> api.people.emailsOf(List.of(api.people.byId(id)));
            case "group" -> of(group(id));
            case "anonymous" -> of(LICENSED);
            case "access_class" ->
                CLASSES_OF_ALL.contains(id.toLowerCase(Locale.ROOT).replace('_', '-')) ? of(LICENSED) : Set.of();
            default -> Set.of();
        };
    }

    private Set<String> ofCloudSite() throws IOException {
        List<JsonNode> found = api.allCounted(
                () -> api.v1("/search/user").query("cql", "type = user").query("sitePermissionTypeFilter", "none"), "");
        return api.people.emailsOf(
                found.stream().map(result -> result.path("user")).toList());
    }
}
