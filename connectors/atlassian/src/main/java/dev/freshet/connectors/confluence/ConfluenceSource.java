package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.atlassian.AtlassianSource;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.Sink;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Follows some spaces. Listings use CQL on both editions, because only its results carry ancestors and restrictions:
 * any other way costs a request for each page.
 */
final class ConfluenceSource extends AtlassianSource {
    static final Pattern ID = Pattern.compile("(page|blogpost)/(\\d{1,19})(?:/attachment/((?:att)?\\d{1,19}))?");
    /** CQL reads a date in a time zone that cannot be known. */
    private static final Duration OVERLAP = Duration.ofDays(1);

    private static final DateTimeFormatter CQL_DATE =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm").withZone(ZoneOffset.UTC);
    private static final String OWNED = "version,container";

    private final ConfluenceApi api;
    private final ContentLookup contents;
    private final PageItems items;
    /** The version of each page, comment and attachment that scans have met. For the scanning thread only. */
    private final Map<String, Integer> versions = new HashMap<>();
    /** By item id, to notice when a fetch finds a change that reaches the pages below too. */
    private final Map<String, Readers> lastReaders = new ConcurrentHashMap<>();

    ConfluenceSource(ConfluenceApi api, SourceContext context) {
        super(api.site, context);
        this.api = api;
        this.contents = new ContentLookup(api, context.fixedReaders().isEmpty());
        this.items = new PageItems(api, contents, context.extractor());
    }

    @Override
    protected void list(Optional<Instant> since, Sink<Item> sink) throws IOException {
        List<Space> spaces = contents.listSpaces();
        for (String key : missingFrom(spaces)) {
            access.report("spaces/" + key, "The space does not exist, or the token may not view it");
        }
        if (since.isEmpty()) {
            versions.clear();
        }
        for (List<Space> batch : batches(spaces)) {
            if (since.isEmpty()) {
                listAll(Space.anyOf(batch), sink);
            } else {
                poll(Space.anyOf(batch), since.get(), sink);
            }
        }
    }

    private void listAll(String spaces, Sink<Item> sink) throws IOException {
        Map<String, List<String>> comments = new HashMap<>();
        search(
                spaces,
                "comment",
                OWNED,
                comment -> comments.computeIfAbsent(text(comment, "/container/id"), id -> new ArrayList<>())
                        .add(PageItems.stampOf(comment)));
        // All pages are listed before any is offered, since a page can come before its ancestors.
        PageReaders readers = newReaders();
        Map<String, ConfluencePage> pages = new LinkedHashMap<>();
        search(spaces, "page,blogpost", readers.expansion(), content -> {
            Optional<Space> space = contents.spaceOf(content);
            if (space.isPresent()) {
                pages.put(text(content, "/id"), ConfluencePage.of(content, space.get()));
                readers.learn(content);
            }
        });
        for (ConfluencePage page : pages.values()) {
            Readers allowed = readers.of(page);
            lastReaders.put(page.itemId(), allowed);
            sink.accept(items.listed(page, allowed, comments.getOrDefault(page.id(), List.of())));
        }
        if (site.settings().attachments()) {
            search(spaces, "attachment", OWNED, file -> {
                ConfluencePage page = pages.get(text(file, "/container/id"));
                if (page != null) {
                    sink.accept(items.attachment(page, readers.of(page), file));
                }
            });
        }
    }

    private void search(String spaces, String types, String expand, Sink<JsonNode> sink) throws IOException {
        api.search(spaces + " and type in (" + types + ") order by created", expand, content -> {
            versions.put(text(content, "/id"), ConfluencePage.versionOf(content));
            sink.accept(content);
        });
    }

    private void poll(String spaces, Instant since, Sink<Item> sink) throws IOException {
        String types = "page,blogpost,comment" + (site.settings().attachments() ? ",attachment" : "");
        String cql = "%s and type in (%s) and lastmodified >= \"%s\" order by created"
                .formatted(spaces, types, CQL_DATE.format(since.minus(OVERLAP)));
        Map<String, Integer> found = new HashMap<>();
        Set<String> changed = new TreeSet<>();
        api.search(cql, OWNED, content -> {
            if (!Objects.equals(versions.get(text(content, "/id")), ConfluencePage.versionOf(content))) {
                found.put(text(content, "/id"), ConfluencePage.versionOf(content));
                changed.add(itemIdOf(content));
            }
        });
        for (String id : changed) {
            for (Item item : fetchOrLeave(id).stream().toList()) {
                sink.accept(item);
            }
        }
        versions.putAll(found);
    }

    /** One page that fails must not hold up the poll, so it is left to the runtime, which lists and retries it. */
    private Optional<Item> fetchOrLeave(String id) throws IOException {
        try {
            return fetch(id);
        } catch (HttpStatusException e) {
            hints().ifPresent(hints -> hints.changed(id));
            return Optional.empty();
        }
    }

    private static String itemIdOf(JsonNode content) {
        String own = text(content, "/type") + "/" + text(content, "/id");
        String container = text(content, "/container/type") + "/" + text(content, "/container/id");
        return switch (text(content, "/type")) {
            case "comment" -> container;
            case "attachment" -> container + "/" + own;
            default -> own;
        };
    }

    @Override
    protected Optional<Item> read(String id) throws IOException {
        Matcher parts = ID.matcher(id);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String type = parts.group(1);
        String fileId = parts.group(3);
        Optional<JsonNode> content = contents.read(type, parts.group(2));
        Optional<ConfluencePage> page = content.isEmpty() ? Optional.empty() : contents.describe(type, content.get());
        if (page.isEmpty()) {
            if (fileId == null) {
                lastReaders.remove(id);
                hints().ifPresent(hints -> hints.changedUnder(id + "/"));
            }
            return Optional.empty();
        }
        Readers readers = newReaders().of(page.get());
        if (fileId != null) {
            return site.settings().attachments()
                    ? contents.attachment(fileId, parts.group(2))
                            .map(file -> items.attachment(page.get(), readers, file))
                    : Optional.empty();
        }
        Readers before = lastReaders.put(id, readers);
        if (before != null && !before.equals(readers)) {
            hints().ifPresent(Hints::rescan);
        }
        return Optional.of(items.fetched(page.get(), readers, content.orElseThrow()));
    }

    private PageReaders newReaders() {
        return new PageReaders(api, access, context.fixedReaders());
    }

    /** Each page that a listing lacks is fetched before it is deleted, so only a site that shows no space is in doubt. */
    @Override
    public boolean isTrulyEmpty() {
        return contents.hasSpaces();
    }

    @Override
    protected Members members() {
        return new ConfluenceMembers(api);
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        List<Space> spaces = api.spaces();
        List<String> missing = missingFrom(spaces);
        checks.add(
                spaces.isEmpty() || !missing.isEmpty()
                        ? Check.failed(
                                "Spaces",
                                "Let the token's owner view "
                                        + (missing.isEmpty() ? "some space" : missing + ", or correct 'spaces'"))
                        : Check.passed("Spaces", spaces.size() + " can be viewed"));
        if (spaces.isEmpty()) {
            return;
        }
        site.json(api.v1("/content/search")
                .query("cql", Space.anyOf(spaces.subList(0, 1)) + " and type in (page)")
                .query("expand", newReaders().expansion())
                .query("limit", 1));
        checks.add(Check.passed("Search", "Pages can be listed"));
        if (context.fixedReaders().isPresent()) {
            return;
        }
        Members members = members();
        String rights = api.cloud
                ? "Let the token's owner administer the space, and see people and groups"
                : "It takes Confluence 9.1 or later, and a token of an administrator";
        for (Space space : spaces) {
            checks.add(members.check("Readers of " + space.key(), ConfluenceMembers.space(space, api.cloud), rights));
        }
        checks.add(api.people.check());
    }

    private List<String> missingFrom(List<Space> spaces) {
        return site.settings().missingFrom(spaces.stream().map(Space::key).toList());
    }
}
