package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * One grant of a permission scheme or a security level.
 *
 * @param id of the group, role, account or field that the type speaks of
 */
record PermissionHolder(String type, String id) {
    /** A type of our own, since Data Center's groups have no ids. */
    static final String NAMED_GROUP = "namedGroup";

    static List<PermissionHolder> ofProject(JiraApi api, String project, boolean afresh) throws IOException {
        GrantCache.Reader<JsonNode> reader = () -> api.site.json(
                api.administer("/project/" + project + "/permissionscheme").query("expand", "all"));
        String key = "scheme/" + project;
        JsonNode scheme = afresh ? api.grants.refresh(key, reader) : api.grants.get(key, reader);
        return Json.array(scheme, "/permissions").stream()
                .filter(grant -> text(grant, "/permission").equals("BROWSE_PROJECTS"))
                .map(PermissionHolder::of)
                .toList();
    }

    static List<PermissionHolder> ofLevel(JiraApi api, String level) throws IOException {
        if (!api.cloud) {
            throw new RefusedException("Data Center does not tell who is in a security level");
        }
        List<JsonNode> members = api.all(
                () -> api.administer("/issuesecurityschemes/level/member").query("levelId", level), "/values");
        if (members.isEmpty()) {
            throw new RefusedException("Jira names no members, as for a level of a team-managed project");
        }
        return members.stream().map(PermissionHolder::of).toList();
    }

    private static PermissionHolder of(JsonNode grant) {
        String type = text(grant, "/holder/type");
        String value = text(grant, "/holder/value");
        String parameter = text(grant, "/holder/parameter");
        return new PermissionHolder(
                type.equals("group") && value.isEmpty() ? NAMED_GROUP : type, value.isEmpty() ? parameter : value);
    }

    /** The field of an issue that names the holder, if it differs from issue to issue. */
    Optional<String> field() {
        return switch (type) {
            case "reporter", "assignee" -> Optional.of(type);
            case "userCustomField", "groupCustomField" ->
                Optional.of(id.startsWith("customfield_") ? id : "customfield_" + id);
            default -> Optional.empty();
        };
    }
}
