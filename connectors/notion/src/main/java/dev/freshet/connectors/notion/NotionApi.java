package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.http.Throttling;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** The calls that the source makes. Thread-safe. */
final class NotionApi {
    private static final String VERSION = "2026-03-11";
    private static final int PAGE_SIZE = 100;
    private static final int OVERLOADED = 529;
    /** Notion answers 400 also for a thing that its API does not support. */
    private static final Set<Integer> REFUSALS = Set.of(400, 403, 404);

    /** @param now by Notion's clock */
    record Session(String name, Instant now) {}

    private interface Call {
        Request at(String cursor);
    }

    private final RestApi rest;

    NotionApi(String base, Secret token) {
        Credentials credentials =
                () -> Map.of("Authorization", "Bearer " + token.value().strip(), "Notion-Version", VERSION);
        this.rest = new RestApi(
                base + "/v1",
                credentials,
                response -> response.status() == OVERLOADED
                        ? Optional.of(Throttling.STANDARD.pauseFor(response).orElse(Duration.ZERO))
                        : Optional.empty());
    }

    Session signIn() throws IOException {
        Response response = RestApi.accepted(rest.send(rest.get("/users/me")));
        JsonNode bot = response.json();
        String workspace = text(bot, "/bot/workspace_name");
        return new Session(
                text(bot, "/name") + (workspace.isEmpty() ? "" : " in " + workspace),
                response.date("Date").orElseGet(Instant::now));
    }

    /** Empty if it is deleted, in the trash, or not shared with the integration. */
    Optional<JsonNode> find(Ref ref) throws IOException {
        Response response = rest.send(rest.get(ref.path()));
        // A linked view of another database looks like a child database, but cannot be asked for.
        boolean absent = response.status() == 404 || (response.status() == 400 && ref.kind() == Ref.Kind.DATABASE);
        return absent ? Optional.empty() : Optional.of(json(response)).filter(object -> !isInTrash(object));
    }

    static boolean isInTrash(JsonNode object) {
        return object.path("in_trash").asBoolean(false);
    }

    /** Of an object that the integration may not read, Notion gives little more than the id. */
    static boolean isPartial(JsonNode object) {
        return !object.has("last_edited_time");
    }

    JsonNode user(String id) throws IOException {
        return json(rest.send(rest.get("/users/" + Request.encode(id))));
    }

    /** Gives false if Notion has cut the results short. */
    boolean search(String kind, String direction, Sink<JsonNode> sink) throws IOException {
        Map<String, Object> body =
                Map.of("filter", Map.of("property", "object", "value", kind), "sort", byEdit(direction));
        return list(cursor -> post("/search", body, cursor), object -> true, sink);
    }

    /** Pages and data sources, newest first. Gives false if Notion has cut the results short. */
    boolean editedSince(Instant since, Sink<JsonNode> sink) throws IOException {
        return list(
                cursor -> post("/search", Map.of("sort", byEdit("descending")), cursor),
                object -> !requireNonNullElse(time(object, "/last_edited_time"), since)
                        .isBefore(since),
                sink);
    }

    /** The first results of a search. */
    List<JsonNode> sample() throws IOException {
        return array(json(rest.send(post("/search", Map.of(), ""))), "/results");
    }

    private static Map<String, String> byEdit(String direction) {
        return Map.of("timestamp", "last_edited_time", "direction", direction);
    }

    /**
     * A query ends after 10,000 rows, so the next starts from the time at which the last row was made. Rows may repeat.
     *
     * @return false if one such time has more rows than a query gives, so that some were passed over
     */
    boolean rows(Ref dataSource, Sink<JsonNode> sink) throws IOException {
        Map<String, Object> body =
                new HashMap<>(Map.of("sorts", List.of(Map.of("timestamp", "created_time", "direction", "ascending"))));
        AtomicReference<String> last = new AtomicReference<>("");
        Set<Map<String, String>> tried = new HashSet<>();
        boolean complete = true;
        while (!list(cursor -> post(dataSource.path() + "/query", body, cursor), row -> true, row -> {
            if (!isPartial(row)) {
                last.set(text(row, "/created_time"));
            }
            sink.accept(row);
        })) {
            String created = requireNonNull(last.get());
            Map<String, String> from = Map.of("on_or_after", created);
            if (!tried.add(from)) {
                complete = false;
                from = Map.of("after", created);
                if (!tried.add(from)) {
                    break;
                }
            }
            body.put("filter", Map.of("timestamp", "created_time", "created_time", from));
        }
        return complete;
    }

    /** One level of a page's or a block's blocks. */
    void children(String id, Sink<JsonNode> sink) throws IOException {
        list(cursor -> get("/blocks/" + Request.encode(id) + "/children", cursor), block -> true, sink);
    }

    /** All the entries of a property that a page gives only the first of. */
    List<JsonNode> entries(Ref page, JsonNode property) throws IOException {
        // A property's id comes encoded already.
        String path = page.path() + "/properties/"
                + Request.encode(text(property, "/id")).replace("%25", "%");
        List<JsonNode> entries = new ArrayList<>();
        list(cursor -> get(path, cursor), entry -> true, entry -> entries.add(entry.path(text(entry, "/type"))));
        return entries;
    }

    private boolean list(Call call, Predicate<JsonNode> goOn, Sink<JsonNode> sink) throws IOException {
        AtomicBoolean complete = new AtomicBoolean(true);
        Paging.follow(cursor -> {
            JsonNode page = json(rest.send(call.at(cursor)));
            for (JsonNode result : array(page, "/results")) {
                if (!goOn.test(result)) {
                    return "";
                }
                sink.accept(result);
            }
            String next = text(page, "/next_cursor");
            boolean more = page.path("has_more").asBoolean(false);
            if (text(page, "/request_status/type").equals("incomplete") || (more && next.isEmpty())) {
                complete.set(false);
            }
            return more ? next : "";
        });
        return complete.get();
    }

    private Request get(String path, String cursor) {
        Request request = rest.get(path).query("page_size", PAGE_SIZE);
        return cursor.isEmpty() ? request : request.query("start_cursor", cursor);
    }

    private Request post(String path, Map<String, Object> fields, String cursor) {
        Map<String, Object> body = new HashMap<>(fields);
        body.put("page_size", PAGE_SIZE);
        if (!cursor.isEmpty()) {
            body.put("start_cursor", cursor);
        }
        return Request.postJson(rest.url(path), body);
    }

    private static JsonNode json(Response response) throws IOException {
        if (REFUSALS.contains(response.status())) {
            throw new RefusedException(RestApi.describe(response));
        }
        return RestApi.accepted(response).json();
    }
}
