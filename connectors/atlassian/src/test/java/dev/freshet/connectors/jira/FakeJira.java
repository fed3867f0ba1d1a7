package dev.freshet.connectors.jira;

import dev.freshet.connectors.atlassian.FakeSite;
import dev.freshet.connectors.contract.VendorSpecs;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Jira with two projects: Ada browses PAY through a group in a role, and Bob OPS. The token's owner is at UTC−8. */
public final class FakeJira extends FakeSite {
    static final String PAY = "10";
    static final String OPS = "20";
    private static final Map<String, String> KEYS = Map.of(PAY, "PAY", OPS, "OPS");
    private static final Map<String, String> ROLES = Map.of("Developers", "1", "Administrators", "2");
    private static final ZoneOffset ZONE = ZoneOffset.ofHours(-8);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSZ").withZone(ZONE);

    private static final class Issue {
        final Map<String, Object> fields = new HashMap<>();
        final List<Map<String, Object>> comments = new ArrayList<>();
        final List<Map<String, Object>> attachments = new ArrayList<>();
        String project = PAY;
        Instant updated = Instant.now();
    }

    private final Map<String, Issue> issues = new TreeMap<>();
    private final Map<String, String> files = new HashMap<>();
    private final Map<String, List<Map<String, Object>>> browsers = new HashMap<>();
    private final Map<String, List<Map<String, Object>>> levels = new HashMap<>();
    private final Set<String> archivedProjects = new HashSet<>();
    private String projectType = "software";
    private boolean admitsFailedLogins = true;

    public FakeJira() {
        this(true);
    }

    FakeJira(boolean cloud) {
        super(cloud);
        browsers.put(PAY, List.of(holder("projectRole", "1"), holder("sd.customer.portal.only", null)));
        browsers.put(OPS, List.of(holder("group", OPERATIONS)));
    }

    @Override
    public Map<String, Object> settings() {
        return settings("jira", cloud ? "" : "/jira");
    }

    /** Gives its id, in Jira and in Freshet. */
    public synchronized String addIssue(String title, String text) {
        String id = nextId();
        Issue issue = new Issue();
        issue.fields.putAll(object(
                "summary",
                title,
                "description",
                richText(text),
                "created",
                TIME.format(issue.updated),
                "status",
                object("name", "In Progress"),
                "issuetype",
                object("name", "Bug"),
                "labels",
                List.of("billing"),
                "reporter",
                user("rita")));
        issues.put(id, issue);
        return id;
    }

    public synchronized String keyOf(String id) {
        return KEYS.get(issues.get(id).project) + "-" + (Integer.parseInt(id) - 1000);
    }

    public void edit(String id, String text) {
        set(id, "description", richText(text));
    }

    public Delivery webhookFor(String id) {
        return signed(object("webhookEvent", "jira:issue_updated", "issue", object("id", id)));
    }

    public synchronized void delete(String id) {
        issues.remove(id);
    }

    synchronized void set(String id, String field, Object value) {
        touch(id).fields.put(field, value);
    }

    synchronized void move(String id) {
        touch(id).project = OPS;
    }

    /** @param more further fields, as names and values in turn */
    synchronized String comment(String id, String author, Object body, Object... more) {
        Map<String, Object> comment =
                object("id", nextId(), "author", user(author), "body", body, "created", TIME.format(Instant.now()));
        comment.putAll(object(more));
        touch(id).comments.add(comment);
        return id + "/comment/" + comment.get("id");
    }

    /** With null for its text, it cannot be downloaded. */
    synchronized String attach(String id, String author, String name, String text) {
        String file = nextId();
        files.put(file, text);
        touch(id).attachments.add(object("id", file, "filename", name, "size", 20, "author", user(author)));
        return id + "/attachment/" + file;
    }

    synchronized void letBrowse(List<Map<String, Object>> holders) {
        browsers.put(PAY, holders);
    }

    synchronized void secure(String id, List<Map<String, Object>> holders) {
        String level = nextId();
        levels.put(level, holders);
        set(id, "security", object("id", level, "name", "Confidential"));
    }

    synchronized void archive(String project) {
        archivedProjects.add(project);
    }

    synchronized void becomeServiceDesk() {
        projectType = "service_desk";
    }

    /** As behind a gateway that drops the header. */
    synchronized void concealFailedLogins() {
        admitsFailedLogins = false;
    }

    Map<String, Object> holder(String type, String parameter) {
        Map<String, Object> holder = object("type", type);
        if (parameter != null) {
            holder.put("parameter", parameter);
            if (cloud) {
                holder.put("value", type.equals("group") ? idOfGroup(parameter) : parameter);
            }
        }
        return holder;
    }

    Object richText(String text) {
        Object paragraph = object("type", "paragraph", "content", List.of(object("type", "text", "text", text)));
        return cloud ? object("type", "doc", "version", 1, "content", List.of(paragraph)) : text;
    }

    synchronized Map<String, Object> user(String account) {
        Map<String, Object> user = cloud ? object("accountId", account) : object("key", account, "name", account);
        user.putAll(object("displayName", account.toUpperCase(Locale.ROOT), "active", true));
        shownAddress(account).ifPresent(email -> user.put("emailAddress", email));
        return user;
    }

    private Issue touch(String id) {
        Issue issue = issues.get(id);
        issue.updated = Instant.now();
        return issue;
    }

    @Override
    protected Answer answer(Call call) {
        String path = call.path().replaceFirst(cloud ? "^/rest/api/3/" : "^/jira/(rest/api/2|secure)/", "");
        if (!isAuthenticated(call.header("Authorization"))) {
            Answer anonymous = switch (path) {
                case "myself" -> Answer.json(401, Map.of());
                case "project" -> Answer.ok(List.of());
                case "project/search" -> page(call, "values", List.of());
                case "search", "search/jql" -> Answer.ok(object("issues", List.of()));
                default -> missing();
            };
            return admitsFailedLogins ? anonymous.with("X-Seraph-LoginReason", "AUTHENTICATED_FAILED") : anonymous;
        }
        String id = within(path, "/(\\d+)").orElse("");
        List<Map<String, Object>> live = Stream.of(PAY, OPS)
                .filter(key -> !archivedProjects.contains(key))
                .map(this::project)
                .toList();
        return switch (path.replaceAll("/\\d+", "/#").replaceFirst("^attachment/#/.+", "attachment/content/#")) {
            case "myself" -> Answer.ok(user("freshet"));
            case "user" ->
                Answer.ok(user(call.parameter(cloud ? "accountId" : "key")
                        .or(() -> call.parameter("username"))
                        .orElseThrow()));
            case "project" -> Answer.ok(live);
            case "project/search" -> page(call, "values", live);
            case "project/#" -> Answer.ok(project(id));
            case "search" -> cloud ? Answer.json(410, Map.of()) : page(call, "issues", search(call));
            case "search/jql" -> cloud ? pageByToken(call, search(call)) : missing();
            case "issue/#" -> issues.containsKey(id) ? Answer.ok(issue(id, call)) : missing();
            case "issue/#/comment" -> page(call, "comments", issues.get(id).comments);
            case "attachment/content/#" -> files.get(id) == null ? missing() : file(files.get(id));
            default -> permissions(call, path, id);
        };
    }

    private Answer permissions(Call call, String path, String id) {
        return switch (path.replaceFirst("/\\d+", "/#")) {
            case "project/#/permissionscheme" ->
                Answer.ok(object(
                        "name",
                        "Scheme",
                        "permissions",
                        Stream.concat(
                                        Stream.of(object(
                                                "permission", "CREATE_ISSUES", "holder", holder("anyone", null))),
                                        browsers.get(id).stream()
                                                .map(holder ->
                                                        object("permission", "BROWSE_PROJECTS", "holder", holder)))
                                .toList()));
            case "project/#/role" ->
                Answer.ok(ROLES.keySet().stream()
                        .collect(Collectors.toMap(name -> name, name -> url() + call.path() + "/" + ROLES.get(name))));
            case "project/#/role/1" ->
                actors(
                        object("type", "atlassian-group-role-actor", "name", PAYMENTS),
                        "actorGroup",
                        object("groupId", idOfGroup(PAYMENTS)));
            case "project/#/role/2" ->
                actors(
                        object("type", "atlassian-user-role-actor", "name", "ada"),
                        "actorUser",
                        object("accountId", "ada"));
            case "applicationrole" ->
                Answer.ok(List.of(object("key", "jira-software", "groups", List.of(PAYMENTS, OPERATIONS))));
            case "group/member" ->
                groups.keySet().stream()
                        .filter(name -> name.equals(call.parameter("groupname").orElse(""))
                                || idOfGroup(name)
                                        .equals(call.parameter("groupId").orElse("")))
                        .findAny()
                        .map(name -> page(
                                call,
                                "values",
                                groups.get(name).stream()
                                        .map(email -> user(accountOf(email)))
                                        .toList()))
                        .orElse(missing());
            case "issuesecurityschemes/level/member" -> {
                String level = call.parameter("levelId").orElse("");
                yield !cloud
                        ? missing()
                        : page(
                                call,
                                "values",
                                levels.getOrDefault(level, List.of()).stream()
                                        .map(holder -> object(
                                                "id",
                                                "1",
                                                "issueSecuritySchemeId",
                                                "1",
                                                "issueSecurityLevelId",
                                                level,
                                                "holder",
                                                holder))
                                        .toList());
            }
            default -> throw new IllegalArgumentException("Jira has no such call");
        };
    }

    private Answer actors(Map<String, Object> actor, String cloudField, Object value) {
        if (cloud) {
            actor.put(cloudField, value);
        }
        return Answer.ok(object("actors", List.of(actor)));
    }

    private Map<String, Object> project(String id) {
        return object(
                "id",
                id,
                "key",
                KEYS.get(id),
                "projectTypeKey",
                projectType,
                "archived",
                archivedProjects.contains(id),
                "lead",
                user("lena"));
    }

    private List<Map<String, Object>> search(Call call) {
        String jql = call.parameter("jql").orElseThrow();
        List<String> projects =
                List.of(within(jql, "project in \\((.+?)\\)").orElseThrow().split(",", -1));
        Instant since = within(jql, "updated >= (\\d+)")
                .map(millis -> Instant.ofEpochMilli(Long.parseLong(millis)))
                .or(() -> within(jql, "updated >= \"(.+?)\"")
                        .map(date -> LocalDateTime.parse(date.replace(' ', 'T')).toInstant(ZONE)))
                .orElse(Instant.EPOCH);
        return issues.entrySet().stream()
                .filter(issue -> projects.contains(issue.getValue().project)
                        && !issue.getValue().updated.isBefore(since))
                .filter(issue -> !issue.getValue().fields.containsKey("archiveddate"))
                .map(issue -> issue(issue.getKey(), call))
                .toList();
    }

    /** With only the fields that were asked for, and only the first comments, which lack their properties. */
    private Map<String, Object> issue(String id, Call call) {
        Issue issue = issues.get(id);
        List<Map<String, Object>> comments = slice(issue.comments, 0).stream()
                .<Map<String, Object>>map(LinkedHashMap::new)
                .toList();
        comments.forEach(comment -> comment.remove("properties"));
        Map<String, Object> all = new HashMap<>(issue.fields);
        all.putAll(object(
                "project",
                project(issue.project),
                "updated",
                TIME.format(issue.updated),
                "attachment",
                issue.attachments,
                "comment",
                object("comments", comments, "total", issue.comments.size())));
        Map<String, Object> asked = new TreeMap<>();
        Stream.of(call.parameter("fields").orElse("id").split(",", -1))
                .forEach(field -> asked.put(field, all.get(field)));
        if (asked.containsKey("*navigable")) {
            all.keySet().stream()
                    .filter(field -> field.startsWith("customfield_"))
                    .forEach(field -> asked.put(field, all.get(field)));
        }
        return object("id", id, "key", keyOf(id), "fields", asked, "names", Map.of("customfield_7", "Root cause"));
    }

    private static Answer page(Call call, String name, List<?> all) {
        int start = number(call, "startAt");
        return Answer.ok(
                object("startAt", start, "maxResults", PAGE_SIZE, "total", all.size(), name, slice(all, start)));
    }

    private static Answer pageByToken(Call call, List<?> all) {
        int start = number(call, "nextPageToken");
        Map<String, Object> page = object("issues", slice(all, start), "isLast", start + PAGE_SIZE >= all.size());
        if (start + PAGE_SIZE < all.size()) {
            page.put("nextPageToken", String.valueOf(start + PAGE_SIZE));
        }
        return Answer.ok(page);
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return cloud ? Optional.of(new VendorSpecs.Spec("jira-cloud-v3.openapi.json", "")) : Optional.empty();
    }
}
