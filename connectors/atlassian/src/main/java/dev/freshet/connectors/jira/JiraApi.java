package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.atlassian.People;
import dev.freshet.connectors.atlassian.Site;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Jira's REST calls, in the form that the edition wants. Thread-safe. */
final class JiraApi {
    private static final int PAGE = 100;

    final Site site;
    final People people;
    final boolean cloud;

    /** Permission schemes and roles. */
    final GrantCache<JsonNode> grants = new GrantCache<>();

    private final Pager pager = new Pager(PAGE);
    private final String root;

    JiraApi(SiteSettings settings) {
        this.cloud = settings.cloud();
        this.root = cloud ? "/rest/api/3" : "/rest/api/2";
        this.site = new Site(settings, root + "/myself");
        this.people = new People(site, root + "/user");
    }

    Request get(String path) {
        return site.get(root + path);
    }

    /** For what takes an administrator. Jira refuses some of that with a 401, though the token is good. */
    Request administer(String path) {
        return get(path).expect(401);
    }

    /** Those that are configured, and neither archived nor deleted. */
    List<JsonNode> projects() throws IOException {
        List<JsonNode> all =
                cloud ? all(() -> get("/project/search"), "/values") : Json.array(site.json(get("/project")), "");
        return all.stream().filter(this::wants).toList();
    }

    boolean wants(JsonNode project) {
        return site.settings().wants(text(project, "/key"))
                && !project.path("archived").asBoolean(false)
                && !project.path("deleted").asBoolean(false);
    }

    /**
     * Each issue comes with the names and schemas of its fields.
     *
     * @param fields asked before each page, since an issue can show that more are needed
     * @param broken hears of an issue that can be named, but not listed
     */
    Optional<String> search(
            String jql, Supplier<String> fields, String from, Sink<Pager.Page<JsonNode>> pages, Consumer<String> broken)
            throws IOException {
        return pager.follow(
                new Pager.Listing<JsonNode>() {
                    @Override
                    public Pager.Page<JsonNode> read(Pager.Slot slot) throws IOException {
                        return searchPage(jql, fields.get(), slot);
                    }

                    @Override
                    public Optional<String> stepRound(Pager.Slot slot) throws IOException {
                        if (!cloud) {
                            return Optional.of(String.valueOf(offsetOf(slot) + 1));
                        }
                        Pager.Page<JsonNode> bare = searchPage(jql, "id", slot);
                        bare.entries().forEach(issue -> broken.accept(text(issue, "/id")));
                        return Optional.of(bare.next());
                    }

                    @Override
                    public boolean isReversible() {
                        return true;
                    }
                },
                from,
                pages);
    }

    private Pager.Page<JsonNode> searchPage(String jql, String fields, Pager.Slot slot) throws IOException {
        Request request = slot.prepare(get(cloud ? "/search/jql" : "/search"))
                .query("jql", jql + " ORDER BY created " + (slot.reversed() ? "DESC" : "ASC"))
                .query("fields", fields)
                .query("expand", "names,schema")
                .query("maxResults", slot.size());
        if (!slot.cursor().isEmpty()) {
            request.query(cloud ? "nextPageToken" : "startAt", slot.cursor());
        }
        JsonNode page = site.json(request);
        List<JsonNode> issues = Json.array(page, "/issues");
        for (JsonNode issue : issues) {
            Stream.of("names", "schema")
                    .filter(page::has)
                    .forEach(name -> ((ObjectNode) issue).set(name, page.path(name)));
        }
        return new Pager.Page<>(issues, cloud ? text(page, "/nextPageToken") : offsetAfter(page, issues.size(), slot));
    }

    private static int offsetOf(Pager.Slot slot) {
        return slot.cursor().isEmpty() ? 0 : Integer.parseInt(slot.cursor());
    }

    private static String offsetAfter(JsonNode page, int entries, Pager.Slot slot) throws IOException {
        int start = offsetOf(slot);
        if (page.path("startAt").asInt(start) < start) {
            throw new IOException("Jira gave the same page of a list twice");
        }
        // A page can be empty because all of it is hidden from the token.
        int next = start + (entries == 0 ? Math.max(1, page.path("maxResults").asInt(slot.size())) : entries);
        return page.path("isLast").asBoolean(next >= page.path("total").asInt(0)) ? "" : String.valueOf(next);
    }

    List<JsonNode> comments(JsonNode issue) throws IOException {
        JsonNode embedded = issue.at("/fields/comment");
        List<JsonNode> comments = embedded.path("comments").valueStream().toList();
        boolean whole = comments.size() >= embedded.path("total").asInt(0);
        boolean serviceDesk = text(issue, "/fields/project/projectTypeKey").equals("service_desk");
        // On Data Center only a comment's properties, which a search leaves out, tell that it is an internal note.
        if (whole && (!serviceDesk || comments.stream().allMatch(comment -> comment.has("jsdPublic")))) {
            return comments;
        }
        return all(() -> get("/issue/" + text(issue, "/id") + "/comment").query("expand", "properties"), "/comments");
    }

    Request download(JsonNode attachment) {
        String id = Request.encode(text(attachment, "/id"));
        return cloud ? get("/attachment/content/" + id).query("redirect", false) : site.get(pathOf(attachment));
    }

    static String pathOf(JsonNode attachment) {
        return "/secure/attachment/" + Request.encode(text(attachment, "/id")) + "/"
                + Request.encode(text(attachment, "/filename"));
    }

    List<JsonNode> all(Supplier<Request> request, String list) throws IOException {
        return pager.all(slot -> {
            JsonNode page = site.json(
                    slot.prepare(request.get()).query("startAt", offsetOf(slot)).query("maxResults", slot.size()));
            List<JsonNode> values = Json.array(page, list);
            return new Pager.Page<>(values, offsetAfter(page, values.size(), slot));
        });
    }
}
