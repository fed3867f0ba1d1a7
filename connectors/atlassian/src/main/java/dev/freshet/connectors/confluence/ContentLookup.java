package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads single things by id. Unlike a search, that never lags, and can tell that a thing is gone. Thread-safe. */
final class ContentLookup {
    private static final int MOST_ANCESTORS = 200;
    private static final Set<String> VISIBLE = Set.of("current", "archived");

    private final ConfluenceApi api;
    private final boolean needsEveryAncestor;
    private volatile Map<String, Space> spaces = Map.of();

    ContentLookup(ConfluenceApi api, boolean needsEveryAncestor) {
        this.api = api;
        this.needsEveryAncestor = needsEveryAncestor;
    }

    /** Reads the configured spaces afresh. */
    List<Space> listSpaces() throws IOException {
        List<Space> listed = api.spaces();
        spaces = listed.stream().collect(Collectors.toMap(Space::id, space -> space, (first, second) -> second));
        return listed;
    }

    List<Space> withKeys(List<String> keys) {
        return spaces.values().stream()
                .filter(space -> keys.contains(space.key()))
                .toList();
    }

    boolean hasSpaces() {
        return !spaces.isEmpty();
    }

    /** Empty for a space that is not configured. */
    Optional<Space> spaceOf(JsonNode content) throws IOException {
        String id = text(content, content.has("spaceId") ? "/spaceId" : "/space/id");
        Space known = spaces.get(id);
        if (known != null) {
            return Optional.of(known);
        }
        JsonNode space =
                content.has("space") ? content.path("space") : api.site.json(api.v2("/spaces/" + Request.encode(id)));
        return Optional.of(Space.of(space)).filter(found -> api.site.settings().wants(found.key()));
    }

    /** With its body. Empty if it is gone, in the trash or a draft. */
    Optional<JsonNode> read(String type, String id) throws IOException {
        return visible(
                api.cloud
                        ? api.v2("/" + type + "s/" + id)
                                .query("body-format", "storage")
                                .query("include-labels", true)
                        : api.v1("/content/" + id).query("expand", ConfluencePage.EXPAND + ",history,body.storage"));
    }

    Optional<JsonNode> attachment(String id, String pageId) throws IOException {
        return visible(
                        api.cloud
                                ? api.v2("/attachments/" + id)
                                : api.v1("/content/" + id).query("expand", "version,container"))
                .filter(file -> Stream.of("/pageId", "/blogPostId", "/container/id")
                        .anyMatch(owner -> text(file, owner).equals(pageId)));
    }

    private Optional<JsonNode> visible(Request request) throws IOException {
        return api.site.find(request).filter(content -> VISIBLE.contains(text(content, "/status")));
    }

    /** @param content from {@link #read} */
    Optional<ConfluencePage> describe(String type, JsonNode content) throws IOException {
        Optional<Space> space = spaceOf(content);
        if (space.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                api.cloud
                        ? ConfluencePage.of(type, content, space.get(), ancestorsOf(content), content.path("labels"))
                        : ConfluencePage.of(content, space.get()));
    }

    /** Cloud's list of ancestors has no titles, so this goes from parent to parent. */
    private List<ConfluencePage.Ancestor> ancestorsOf(JsonNode content) throws IOException {
        Deque<ConfluencePage.Ancestor> ancestors = new ArrayDeque<>();
        JsonNode child = content;
        while (!text(child, "/parentId").isEmpty()) {
            String id = text(child, "/parentId");
            Optional<JsonNode> parent =
                    api.site.find(api.v2("/" + Request.encode(text(child, "/parentType")) + "s/" + Request.encode(id)));
            if (parent.isEmpty() || ancestors.size() == MOST_ANCESTORS) {
                if (needsEveryAncestor) {
                    throw new RefusedException("its ancestor " + id + " cannot be read");
                }
                break;
            }
            child = parent.get();
            ancestors.addFirst(new ConfluencePage.Ancestor(id, text(child, "/title")));
        }
        return List.copyOf(ancestors);
    }

    /** Footer and inline comments with their replies, oldest first. */
    List<JsonNode> comments(ConfluencePage page) throws IOException {
        String pageId = page.id();
        String expand = "body.storage,version,history,extensions.inlineProperties";
        List<JsonNode> comments = new ArrayList<>();
        if (api.cloud) {
            // The second API would take a request for each comment's replies.
            comments.addAll(api.searchAll(new ConfluenceApi.Query(
                    "type = comment and container = " + pageId,
                    expand,
                    page.space().archived())));
        } else {
            comments.addAll(api.all(() -> api.v1("/content/" + pageId + "/child/comment")
                    .query("depth", "all")
                    .query("expand", expand)));
        }
        comments.sort(Comparator.comparing((JsonNode comment) -> text(comment, "/history/createdDate"))
                .thenComparing(comment -> text(comment, "/id")));
        return comments;
    }
}
