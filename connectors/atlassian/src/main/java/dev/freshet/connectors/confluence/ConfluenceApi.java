package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.atlassian.People;
import dev.freshet.connectors.atlassian.Site;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Confluence's REST calls and its ways of paging. Thread-safe. */
final class ConfluenceApi {
    private static final int PAGE = 100;
    private static final int V2_PAGE = 250;
    private static final int MOST_EMPTY_PAGES = 1000;
    private static final Pattern CURSOR = Pattern.compile("[?&]cursor=([^&]+)");
    private static final Pattern POSITION = Pattern.compile("[?&](cursor|next)=([^&]+)");

    final Site site;
    final People people;
    final boolean cloud;

    ConfluenceApi(SiteSettings settings) {
        this.cloud = settings.cloud();
        this.site = new Site(settings, "/rest/api/user/current");
        this.people = new People(site, "/rest/api/user");
    }

    Request v1(String path) {
        return site.get("/rest/api" + path);
    }

    /** Only Cloud has it. */
    Request v2(String path) {
        return site.get("/api/v2" + path);
    }

    /** Those that are configured, archived ones too. */
    List<Space> spaces() throws IOException {
        return (cloud ? allV2("/spaces") : all(() -> v1("/space")))
                .stream()
                        .map(Space::of)
                        .filter(space -> site.settings().wants(space.key()))
                        .toList();
    }

    void search(String cql, String expand, Sink<JsonNode> results) throws IOException {
        each(
                () -> {
                    Request request = v1("/content/search")
                            .query("cql", cql)
                            .query("expand", expand)
                            .query("limit", PAGE);
                    return cloud
                            ? request.query("cqlcontext", "{\"contentStatuses\":[\"current\",\"archived\"]}")
                            : request;
                },
                results);
    }

    List<JsonNode> all(Supplier<Request> request) throws IOException {
        List<JsonNode> all = new ArrayList<>();
        each(() -> request.get().query("limit", PAGE), all::add);
        return all;
    }

    List<JsonNode> allV2(String path) throws IOException {
        List<JsonNode> all = new ArrayList<>();
        each(() -> v2(path).query("limit", V2_PAGE), all::add);
        return all;
    }

    /** For the lists that may have no next link. They end with a page below the limit that the answer itself states. */
    List<JsonNode> allCounted(Supplier<Request> request, String list) throws IOException {
        List<JsonNode> all = new ArrayList<>();
        List<JsonNode> previous = List.of();
        while (true) {
            JsonNode page = site.json(request.get().query("start", all.size()).query("limit", PAGE))
                    .at(list);
            List<JsonNode> results = Json.array(page, "/results");
            if (!results.isEmpty() && results.equals(previous)) {
                throw new IOException("Confluence gave the same page of a list twice");
            }
            all.addAll(results);
            previous = results;
            if (isLast(page)) {
                return all;
            }
        }
    }

    static boolean isLast(JsonNode page) {
        int size = page.path("results").size();
        return size == 0
                || (size < page.path("limit").asInt(PAGE)
                        && text(page, "/_links/next").isEmpty());
    }

    /** Takes only the position from a next link, whose path lacks a gateway's prefix and whose offset can be wrong. */
    private void each(Supplier<Request> request, Sink<JsonNode> sink) throws IOException {
        Set<String> cursors = new HashSet<>();
        Request next = request.get();
        int start = 0;
        for (int emptyPages = 0; emptyPages < MOST_EMPTY_PAGES; ) {
            JsonNode page = site.json(next);
            List<JsonNode> results = Json.array(page, "/results");
            boolean ignoredOffset = cursors.isEmpty() && page.path("start").asInt(start) < start;
            for (JsonNode result : results) {
                sink.accept(result);
            }
            String link = text(page, "/_links/next");
            if (link.isEmpty()) {
                return;
            }
            Matcher cursor = CURSOR.matcher(link);
            boolean byCursor = cursor.find();
            if (byCursor ? !cursors.add(cursor.group(1)) : ignoredOffset) {
                throw new IOException("Confluence gave the same page of a list twice");
            }
            // A page can be empty because all of it is hidden from the token.
            emptyPages = results.isEmpty() ? emptyPages + 1 : 0;
            start += results.isEmpty() ? Math.max(1, page.path("limit").asInt(PAGE)) : results.size();
            next = byCursor ? positioned(link, request.get()) : request.get().query("start", start);
        }
        throw new IOException("Confluence gave " + MOST_EMPTY_PAGES + " empty pages of a list in a row");
    }

    private static Request positioned(String link, Request request) {
        Matcher position = POSITION.matcher(link);
        while (position.find()) {
            request.query(position.group(1), URLDecoder.decode(position.group(2).replace("+", "%2B"), UTF_8));
        }
        return request;
    }

    /** Empty if the account is gone, or the token may not see profiles. */
    String nameOf(String account) throws IOException {
        try {
            return account.isEmpty() ? "" : text(people.byId(account), "/displayName");
        } catch (RefusedException e) {
            return "";
        }
    }
}
