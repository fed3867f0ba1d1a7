package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.remote.Access;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Decides who may read issues and comments. It remembers the schemes that it reads, so each scan makes a new one. Thread-safe. */
final class IssueReaders {
    private interface Grants {
        List<PermissionHolder> read() throws IOException;
    }

    private final JiraApi api;
    private final Access access;
    private final Optional<Readers> fixed;
    private final Map<String, List<PermissionHolder>> grants = new ConcurrentHashMap<>();
    private final Map<String, JsonNode> roles = new ConcurrentHashMap<>();

    IssueReaders(JiraApi api, Access access, Optional<Readers> fixed) {
        this.api = api;
        this.access = access;
        this.fixed = fixed;
    }

    /** The project's browsers who are also in the issue's security level, if it has one. */
    Readers of(JsonNode issue) throws IOException {
        if (fixed.isPresent()) {
            return fixed.get();
        }
        String project = text(issue, "/fields/project/id");
        if (issue.at("/fields/issuerestriction/issuerestrictions").valueStream().anyMatch(roles -> !roles.isEmpty())) {
            access.report("restricted/" + project, "Nobody can find the restricted issues of a team-managed project");
            return Readers.nobody();
        }
        String level = text(issue, "/fields/security/id");
        Readers browsers =
                holding(JiraMembers.project(project), () -> PermissionHolder.ofProject(api, project, true), issue);
        return level.isEmpty()
                ? browsers
                : browsers.and(
                        holding(JiraMembers.level(project, level), () -> PermissionHolder.ofLevel(api, level), issue));
    }

    /** What a restricted comment demands beyond its issue. */
    Readers of(Comment comment, String project) throws IOException {
        // Whoever gets in only as the reporter, or as anyone at all, may be a customer.
        Readers staff = comment.isInternal() ? group(JiraMembers.project(project)) : Readers.everyone();
        JsonNode visibility = comment.json().path("visibility");
        String name = text(visibility, "/value");
        return staff.and(
                switch (text(visibility, "/type")) {
                    case "group" -> group(JiraMembers.group(text(visibility, "/identifier"), name));
                    case "role" -> role(project, name);
                    default -> visibility.isObject() ? Readers.nobody() : staff;
                });
    }

    private Readers holding(String group, Grants source, JsonNode issue) throws IOException {
        List<PermissionHolder> holders = grants.get(group);
        if (holders == null) {
            try {
                holders = source.read();
            } catch (RefusedException e) {
                access.report(
                        group, "Nobody can find its issues, because their readers are unknown: " + e.getMessage());
                holders = List.of();
            }
            grants.put(group, holders);
        }
        if (holders.isEmpty()) {
            return Readers.nobody();
        }
        if (holders.stream().anyMatch(holder -> holder.type().equals("anyone"))) {
            return Readers.everyone();
        }
        List<String> principals = new ArrayList<>(List.of(access.group(group)));
        for (PermissionHolder holder : holders) {
            if (holder.field().isPresent()) {
                principals.addAll(namedBy(holder, valueOf(holder.field().get(), issue)));
            }
        }
        return Readers.anyOf(principals);
    }

    /** A listing asks for the fields that are known to matter. An issue that came without one costs a request. */
    private JsonNode valueOf(String field, JsonNode issue) throws IOException {
        JsonNode fields = issue.path("fields");
        if (fields.has(field) || IssueText.FIELDS.contains(field)) {
            return fields.path(field);
        }
        return api.site
                .find(api.get("/issue/" + text(issue, "/id")).query("fields", field))
                .orElse(issue)
                .path("fields")
                .path(field);
    }

    private List<String> namedBy(PermissionHolder holder, JsonNode value) throws IOException {
        List<JsonNode> values = (value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(JsonNode::isObject)
                .toList();
        if (!holder.type().equals("groupCustomField")) {
            return api.people.emailsOf(values).stream().map(Readers::user).toList();
        }
        return values.stream()
                .filter(group -> !text(group, "/name").isEmpty())
                .map(group -> access.group(JiraMembers.group(text(group, "/groupId"), text(group, "/name"))))
                .toList();
    }

    /** The fields to ask for: those of a document, and those by which the schemes read so far name readers. */
    String fields() {
        Stream<String> naming =
                grants.values().stream().flatMap(List::stream).flatMap(holder -> holder.field().stream());
        return Stream.of(IssueText.FIELDS.stream(), naming, Stream.of("*navigable"))
                .flatMap(fields -> fields)
                .distinct()
                .collect(Collectors.joining(","));
    }

    private Readers role(String project, String name) throws IOException {
        try {
            JsonNode links = roles.get(project);
            if (links == null) {
                links = api.site.json(api.administer("/project/" + project + "/role"));
                roles.put(project, links);
            }
            String link = text(links.path(name), "");
            if (link.isEmpty()) {
                throw new RefusedException("the project has no role of the name that a comment gives");
            }
            return group(JiraMembers.role(project, link.substring(link.lastIndexOf('/') + 1)));
        } catch (RefusedException e) {
            access.report("roles/" + project, "Nobody can find some restricted comments: " + e.getMessage());
            return Readers.nobody();
        }
    }

    private Readers group(String name) {
        return Readers.anyOf(List.of(access.group(name)));
    }
}
