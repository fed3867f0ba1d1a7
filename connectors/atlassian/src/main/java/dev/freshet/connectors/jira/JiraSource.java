package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.atlassian.AtlassianSource;
import dev.freshet.connectors.remote.Faults;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Follows the issues of some projects. */
final class JiraSource extends AtlassianSource {
    /** Covers the lag of Jira's search, and the difference between its clock and ours. */
    private static final Duration OVERLAP = Duration.ofMinutes(10);

    private static final Pattern ID = Pattern.compile("(\\d{1,18})(/(?:comment|attachment)/\\d{1,18})?");

    private final JiraApi api;
    private volatile IssueReaders readers;
    private volatile Set<String> liveProjects = Set.of();

    JiraSource(JiraApi api, SourceContext context) {
        super(api.site, context);
        this.api = api;
        this.readers = new IssueReaders(api, access, context.fixedReaders());
    }

    @Override
    public Survey survey(boolean afresh) throws IOException {
        List<JsonNode> projects = api.projects();
        List<String> ids =
                projects.stream().map(project -> text(project, "/id")).toList();
        liveProjects = Set.copyOf(ids);
        readers = new IssueReaders(api, access, context.fixedReaders());
        Map<String, String> problems = new TreeMap<>();
        missingFrom(projects)
                .forEach(key -> problems.put(
                        problemId("projects/" + key),
                        "The project is archived or does not exist, or the token may not browse it"));
        List<Part> parts = new ArrayList<>(List.of(changesIn(ids)));
        projects.forEach(project -> parts.add(new Project(project)));
        return new Survey(parts, problems, true);
    }

    @Override
    protected void poll(List<String> projects, Instant since, Scan scan) throws IOException {
        // A date would be read in the time zone of the token's owner. Milliseconds have none.
        search(
                "project in (" + String.join(",", projects) + ") AND updated >= "
                        + since.minus(OVERLAP).toEpochMilli(),
                scan);
    }

    private Optional<String> search(String jql, Scan scan) throws IOException {
        return api.search(
                jql,
                () -> readers.fields(),
                scan.isFull() ? scan.checkpoint().orElse("") : "",
                page -> {
                    for (JsonNode issue : page.entries()) {
                        offer(issue, scan);
                    }
                    if (scan.isFull()) {
                        scan.saveCheckpoint(page.next());
                    }
                },
                this::hint);
    }

    private void offer(JsonNode issue, Scan scan) throws IOException {
        List<Item> items;
        try {
            items = new IssueItems(api, context, readers).of(issue, text(issue, "/id"));
        } catch (IOException e) {
            if (scan.isFull()) {
                throw e;
            }
            // The other projects go on. The runtime lists this issue, and tries it again.
            Faults.causeOfOne(e);
            hint(text(issue, "/id"));
            return;
        }
        for (Item item : items) {
            scan.offer(item);
        }
    }

    private void hint(String id) {
        hints().ifPresent(hints -> hints.changed(id));
    }

    private final class Project implements Part {
        private final JsonNode project;

        Project(JsonNode project) {
            this.project = project;
        }

        @Override
        public String id() {
            return text(project, "/id");
        }

        @Override
        public String name() {
            return "Project " + text(project, "/key");
        }

        @Override
        public int pollEvery() {
            return 0;
        }

        @Override
        public void list(Scan scan) throws IOException {
            noteLeftOut(name(), search("project in (" + id() + ")", scan));
        }
    }

    @Override
    protected Optional<Item> read(String id) throws IOException {
        Matcher parts = ID.matcher(id);
        if (!parts.matches()) {
            return Optional.empty();
        }
        Optional<JsonNode> issue = site.find(api.get("/issue/" + parts.group(1))
                .query("fields", readers.fields())
                .query("expand", "names,schema"));
        boolean live = issue.isPresent() && isLive(issue.get());
        List<Item> items = live ? new IssueItems(api, context, readers).of(issue.orElseThrow(), id) : List.of();
        if (parts.group(2) == null) {
            // Its comments and attachments share its fate and its readers.
            hints().ifPresent(hints -> {
                hints.changedUnder(id + "/");
                items.stream().skip(1).forEach(item -> hints.changed(item.id()));
            });
        }
        return items.stream().filter(item -> item.id().equals(id)).findFirst();
    }

    /** What is archived can still be fetched, but Jira's own search no longer shows it. */
    private boolean isLive(JsonNode issue) throws IOException {
        String project = text(issue, "/fields/project/id");
        return !issue.path("fields").hasNonNull("archiveddate")
                && (liveProjects.contains(project)
                        || site.find(api.get("/project/" + project))
                                .filter(api::wants)
                                .isPresent());
    }

    /** The token was seen to work after the listing, so only a site that shows it no project is in doubt. */
    @Override
    public boolean isTrulyEmpty() {
        return !liveProjects.isEmpty();
    }

    @Override
    public Members members(Refresh refresh) {
        expire(api.grants, refresh);
        return new JiraMembers(api);
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        List<JsonNode> projects = api.projects();
        List<String> missing = missingFrom(projects);
        checks.add(
                projects.isEmpty() || !missing.isEmpty()
                        ? Check.failed(
                                "Projects",
                                "Give the token's owner Browse Projects on "
                                        + (missing.isEmpty() ? "some project" : missing + ", or correct 'projects'"))
                        : Check.passed("Projects", projects.size() + " can be browsed"));
        if (context.fixedReaders().isPresent()) {
            return;
        }
        Members members = members(Refresh.ALL);
        for (JsonNode project : projects) {
            String what = "Readers of " + text(project, "/key");
            String group = JiraMembers.project(text(project, "/id"));
            checks.add(
                    members.check(what, group, "Give the token's owner Administer Jira and Browse users and groups"));
        }
        checks.add(api.people.check());
        if (api.cloud) {
            try {
                site.json(api.administer("/issuesecurityschemes/level/member").query("maxResults", 1));
                checks.add(Check.passed("Security levels", "Their members can be read"));
            } catch (RefusedException e) {
                checks.add(Check.failed(
                        "Security levels",
                        "Give the token's owner Administer Jira, or nobody will find secured issues"));
            }
        }
    }

    private List<String> missingFrom(List<JsonNode> projects) {
        return site.settings()
                .missingFrom(
                        projects.stream().map(project -> text(project, "/key")).toList());
    }
}
