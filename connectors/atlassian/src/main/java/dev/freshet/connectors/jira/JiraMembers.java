package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Members;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Works out who is in Jira's groups, roles, projects and security levels, and gives those their names. */
final class JiraMembers extends Members {
    private final JiraApi api;

    JiraMembers(JiraApi api) {
        this.api = api;
        relyOn(api.grants);
    }

    /** Those who may browse all of a project. */
    static String project(String id) {
        return "project/" + id;
    }

    /** A level's roles differ from project to project. */
    static String level(String project, String id) {
        return "level/" + project + "/" + id;
    }

    static String role(String project, String id) {
        return "role/" + project + "/" + id;
    }

    /** By its id where it has one, since a name can pass to another group. */
    static String group(String id, String name) {
        return id.isEmpty() ? "group-named/" + name : "group/" + id;
    }

    @Override
    protected Set<String> read(String kind, String id) throws IOException {
        String[] parts = id.split("/", 2);
        return switch (kind) {
            case "project" -> ofHolders(id, PermissionHolder.ofProject(api, id, false));
            case "level" -> ofHolders(parts[0], PermissionHolder.ofLevel(api, parts[1]));
            case "role" -> ofRole(parts[0], parts[1]);
            case "group" -> ofGroup("groupId", id);
            case "group-named" -> ofGroup("groupname", id);
            case "application" -> ofApplication(id);
            default -> Set.of();
        };
    }

    private Set<String> ofHolders(String project, List<PermissionHolder> holders) throws IOException {
        Set<String> emails = new HashSet<>();
        for (PermissionHolder holder : holders) {
            emails.addAll(
                    switch (holder.type()) {
                        case "user" -> api.people.emailsOf(List.of(api.people.byId(holder.id())));
                        case "group" -> of(group(holder.id(), ""));
                        case PermissionHolder.NAMED_GROUP ->
                            holder.id().isEmpty() ? Set.<String>of() : of(group("", holder.id()));
                        case "projectRole" -> of(role(project, holder.id()));
                        case "projectLead" -> ofLead(project);
                        case "applicationRole" -> of("application/" + holder.id());
                        // The rest are decided issue by issue, or give no access to Jira itself.
                        default -> Set.<String>of();
                    });
        }
        return emails;
    }

    private Set<String> ofLead(String project) throws IOException {
        JsonNode lead = api.site.json(api.get("/project/" + project)).path("lead");
        String id = text(lead, api.cloud ? "/accountId" : "/key");
        return id.isEmpty() ? Set.of() : api.people.emailsOf(List.of(api.people.byId(id)));
    }

    private Set<String> ofRole(String project, String role) throws IOException {
        Set<String> emails = new HashSet<>();
        for (JsonNode actor : api.grants
                .get(
                        "actors/" + project + "/" + role,
                        () -> api.site.json(api.administer("/project/" + project + "/role/" + Request.encode(role))))
                .path("actors")) {
            if (text(actor, "/type").equals("atlassian-group-role-actor")) {
                emails.addAll(of(group(text(actor, "/actorGroup/groupId"), text(actor, "/name"))));
            } else {
                JsonNode user = api.cloud
                        ? api.people.byId(text(actor, "/actorUser/accountId"))
                        : api.people.byName(text(actor, "/name"));
                emails.addAll(api.people.emailsOf(List.of(user)));
            }
        }
        return emails;
    }

    private Set<String> ofGroup(String parameter, String value) throws IOException {
        return api.people.emailsOf(api.all(() -> api.administer("/group/member").query(parameter, value), "/values"));
    }

    /** With no key, it is anyone who has access to any application. */
    private Set<String> ofApplication(String key) throws IOException {
        Set<String> emails = new HashSet<>();
        for (JsonNode application : Json.array(api.site.json(api.administer("/applicationrole")), "")) {
            if (key.isEmpty() || key.equals(text(application, "/key"))) {
                for (String name : Json.texts(application.path("groups"), "")) {
                    emails.addAll(of(group("", name)));
                }
            }
        }
        return emails;
    }
}
