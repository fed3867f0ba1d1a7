package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.atlassian.People;
import dev.freshet.connectors.atlassian.Site;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Confluence's REST calls and its ways of paging. Thread-safe. */
final class ConfluenceApi {
    private static final int PAGE = 100;
    private static final int V2_PAGE = 250;
    private static final int LARGEST_OFFSET = 10_000_000;
    private static final Pattern CURSOR = Pattern.compile("[?&]cursor=([^&]+)");
    private static final Pattern POSITION = Pattern.compile("[?&](cursor|next)=([^&]+)");

    final Site site;
    final People people;
    final boolean cloud;

    /** Permissions and role assignments of spaces. */
    final GrantCache<List<JsonNode>> grants = new GrantCache<>();

    private final Pager pager = new Pager(PAGE);
    private final Pager v2Pager = new Pager(V2_PAGE);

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
        Map<String, Space> spaces = new LinkedHashMap<>();
        for (String status : List.of("current", "archived")) {
            Supplier<Request> request = () -> (cloud ? v2("/spaces") : v1("/space")).query("status", status);
            (cloud ? v2Pager : pager)
                    .<JsonNode>all(slot -> page(request.get(), slot)).stream()
                            .map(Space::of)
                            .forEach(space -> spaces.put(space.id(), space));
        }
        return spaces.values().stream()
                .filter(space -> site.settings().wants(space.key()))
                .toList();
    }

    /** @param archived whether the spaces are, which only the general search looks into */
    record Query(String cql, String expand, boolean archived) {}

    /** @param broken hears of content that can be named, but not listed */
    Optional<String> search(Query query, String from, Sink<Pager.Page<JsonNode>> pages, Consumer<JsonNode> broken)
            throws IOException {
        return pager.follow(
                new Pager.Listing<JsonNode>() {
                    @Override
                    public Pager.Page<JsonNode> read(Pager.Slot slot) throws IOException {
                        return searchPage(query, slot);
                    }

                    @Override
                    public Optional<String> stepRound(Pager.Slot slot) throws IOException {
                        if (!cloud && !slot.cursor().startsWith("?")) {
                            return Optional.of(String.valueOf(offsetOf(slot) + 1));
                        }
                        Pager.Page<JsonNode> bare = searchPage(new Query(query.cql(), "", query.archived()), slot);
                        bare.entries().forEach(broken);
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

    List<JsonNode> searchAll(Query query) throws IOException {
        return pager.all(slot -> searchPage(query, slot));
    }

    private Pager.Page<JsonNode> searchPage(Query query, Pager.Slot slot) throws IOException {
        Request request = v1(query.archived() ? "/search" : "/content/search")
                .query("cql", query.cql() + " order by created" + (slot.reversed() ? " desc" : ""));
        if (!query.expand().isEmpty()) {
            request.query(
                    "expand", query.archived() ? query.expand().replaceAll("[^,]+", "content.$0") : query.expand());
        }
        if (cloud) {
            request.query("cqlcontext", "{\"contentStatuses\":[\"current\",\"archived\"]}");
        }
        if (!query.archived()) {
            return page(request, slot);
        }
        Pager.Page<JsonNode> found = page(request.query("includeArchivedSpaces", true), slot);
        return new Pager.Page<>(
                found.entries().stream()
                        .map(result -> result.path("content"))
                        .filter(JsonNode::isObject)
                        .toList(),
                found.next());
    }

    List<JsonNode> all(Supplier<Request> request) throws IOException {
        return pager.all(slot -> page(request.get(), slot));
    }

    List<JsonNode> allV2(String path) throws IOException {
        return v2Pager.all(slot -> page(v2(path), slot));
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

    /**
     * Takes only the position from a next link, whose path lacks a gateway's prefix and whose offset can be wrong. A cursor
     * is that link's query, or an offset.
     */
    private Pager.Page<JsonNode> page(Request request, Pager.Slot slot) throws IOException {
        int start = offsetOf(slot);
        slot.prepare(request).query("limit", slot.size());
        JsonNode page = site.json(start > 0 ? request.query("start", start) : positioned(slot.cursor(), request));
        List<JsonNode> results = Json.array(page, "/results");
        String link = text(page, "/_links/next");
        if (link.isEmpty() || CURSOR.matcher(link).find()) {
            return new Pager.Page<>(results, link.substring(Math.max(0, link.indexOf('?'))));
        }
        if (page.path("start").asInt(start) < start || start > LARGEST_OFFSET) {
            throw new IOException("Confluence gave the same page of a list twice, or a list without an end");
        }
        // A page can be empty because all of it is hidden from the token.
        return new Pager.Page<>(
                results,
                String.valueOf(start
                        + (results.isEmpty() ? Math.max(1, page.path("limit").asInt(slot.size())) : results.size())));
    }

    private static int offsetOf(Pager.Slot slot) {
        return slot.cursor().matches("\\d+") ? Integer.parseInt(slot.cursor()) : 0;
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
