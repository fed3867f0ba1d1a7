package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Access;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Decides who may read pages: the space's viewers who also pass the page's restriction and every ancestor's. It
 * remembers the restrictions that it has met, so each listing or fetch makes a new one. Not thread-safe.
 */
final class PageReaders {
    private static final String EXPAND = ",restrictions.read.restrictions.user,restrictions.read.restrictions.group";

    private final ConfluenceApi api;
    private final Access access;
    private final Optional<Readers> fixed;
    private final Map<String, Readers> restrictions = new HashMap<>();

    PageReaders(ConfluenceApi api, Access access, Optional<Readers> fixed) {
        this.api = api;
        this.access = access;
        this.fixed = fixed;
    }

    /** What a search should expand, so that {@link #learn} can save a request for each page. */
    String expansion() {
        return fixed.isPresent() ? ConfluencePage.EXPAND : ConfluencePage.EXPAND + EXPAND;
    }

    /** Takes a search result's own restriction, unless it is missing or may be cut short. */
    void learn(JsonNode content) throws IOException {
        JsonNode lists = content.at("/restrictions/read/restrictions");
        if (fixed.isEmpty() && isWhole(lists)) {
            restrictions.put(text(content, "/id"), readersOf(lists));
        }
    }

    Readers of(ConfluencePage page) throws IOException {
        if (fixed.isPresent()) {
            return fixed.get();
        }
        Readers readers = Readers.anyOf(List.of(access.group(ConfluenceMembers.space(page.space(), api.cloud))));
        for (ConfluencePage.Ancestor ancestor : page.ancestors()) {
            readers = readers.and(restrictionOf(ancestor.id()));
        }
        return readers.and(restrictionOf(page.id()));
    }

    private Readers restrictionOf(String id) throws IOException {
        Readers readers = restrictions.get(id);
        if (readers == null) {
            try {
                readers = read(id);
            } catch (RefusedException e) {
                access.report(
                        "restriction/" + id,
                        "Nobody can find this page or those under it, because its restriction is unknown: "
                                + e.getMessage());
                readers = Readers.nobody();
            }
            restrictions.put(id, readers);
        }
        return readers;
    }

    private Readers read(String id) throws IOException {
        Supplier<Request> request = () -> api.v1("/content/" + Request.encode(id) + "/restriction/byOperation/read")
                .query("expand", "restrictions.user,restrictions.group");
        JsonNode lists = api.site.json(request.get()).path("restrictions");
        return isWhole(lists)
                ? readersOf(lists)
                : readersOf(
                        api.allCounted(request, "/restrictions/user"), api.allCounted(request, "/restrictions/group"));
    }

    private static boolean isWhole(JsonNode lists) {
        return Stream.of("user", "group")
                .map(lists::path)
                .allMatch(list -> list.path("results").isArray() && ConfluenceApi.isLast(list));
    }

    private Readers readersOf(JsonNode lists) throws IOException {
        return readersOf(Json.array(lists, "/user/results"), Json.array(lists, "/group/results"));
    }

    private Readers readersOf(List<JsonNode> users, List<JsonNode> groups) throws IOException {
        if (users.isEmpty() && groups.isEmpty()) {
            return Readers.everyone();
        }
        return Readers.anyOf(Stream.concat(
                        api.people.emailsOf(users).stream().map(Readers::user),
                        groups.stream()
                                .map(group -> access.group(
                                        ConfluenceMembers.group(text(group, api.cloud ? "/id" : "/name")))))
                .toList());
    }
}
