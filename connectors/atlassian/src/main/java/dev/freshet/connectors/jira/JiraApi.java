package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.atlassian.People;
import dev.freshet.connectors.atlassian.Site;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Jira's REST calls, in the form that the edition wants. Thread-safe. */
final class JiraApi {
    private static final int PAGE = 100;

    final Site site;
    final People people;
    final boolean cloud;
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

    /** @param fields asked before each page, since an issue can show that more are needed */
    void search(String jql, Supplier<String> fields, Sink<JsonNode> issues) throws IOException {
        Supplier<Request> search =
                () -> get(cloud ? "/search/jql" : "/search").query("jql", jql).query("fields", fields.get());
        if (!cloud) {
            each(search, "/issues", issues);
            return;
        }
        Paging.follow(token -> {
            Request request = search.get().query("maxResults", PAGE);
            JsonNode page = site.json(token.isEmpty() ? request : request.query("nextPageToken", token));
            for (JsonNode issue : Json.array(page, "/issues")) {
                issues.accept(issue);
            }
            return text(page, "/nextPageToken");
        });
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
        List<JsonNode> all = new ArrayList<>();
        each(request, list, all::add);
        return all;
    }

    private void each(Supplier<Request> request, String list, Sink<JsonNode> sink) throws IOException {
        int start = 0;
        while (true) {
            JsonNode page = site.json(request.get().query("startAt", start).query("maxResults", PAGE));
            List<JsonNode> values = Json.array(page, list);
            if (page.path("startAt").asInt(start) < start) {
                throw new IOException("Jira gave the same page of a list twice");
            }
            for (JsonNode value : values) {
                sink.accept(value);
            }
            // A page can be empty because all of it is hidden from the token.
            start += values.isEmpty() ? Math.max(1, page.path("maxResults").asInt(PAGE)) : values.size();
            if (page.path("isLast").asBoolean(start >= page.path("total").asInt(0))) {
                return;
            }
        }
    }
}
