package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.atlassian.AtlassianSource;
import dev.freshet.connectors.remote.Members;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
    static final String OWNED = "version,container";

    private final ConfluenceApi api;
    private final ContentLookup contents;
    private final PageItems items;
    /** The version of each page, comment and attachment that scans have met. */
    private final Map<String, Integer> versions = new ConcurrentHashMap<>();

    private final Map<String, SpaceListing> unfinished = new ConcurrentHashMap<>();

    private record Placed(String readers, List<ConfluencePage.Ancestor> ancestors) {}
    /** By item id, to notice when a fetch finds a change that reaches the pages below too. */
    private final Map<String, Placed> lastReaders = new ConcurrentHashMap<>();

    ConfluenceSource(ConfluenceApi api, SourceContext context) {
        super(api.site, context);
        this.api = api;
        this.contents = new ContentLookup(api, context.fixedReaders().isEmpty());
        this.items = new PageItems(api, contents, context.extractor());
    }

    @Override
    public Survey survey(boolean afresh) throws IOException {
        List<Space> spaces = contents.listSpaces();
        Map<String, String> problems = new TreeMap<>();
        missingFrom(spaces)
                .forEach(key -> problems.put(
                        problemId("spaces/" + key), "The space does not exist, or the token may not view it"));
        List<Part> parts = new ArrayList<>(
                List.of(changesIn(spaces.stream().map(Space::key).toList())));
        spaces.forEach(space -> parts.add(new SpacePart(space)));
        return new Survey(parts, problems, true);
    }

    static String partOf(String spaceKey) {
        return "space/" + spaceKey;
    }

    private final class SpacePart implements Part, SpaceListing.Observer {
        private final Space space;

        SpacePart(Space space) {
            this.space = space;
        }

        @Override
        public String id() {
            return partOf(space.key());
        }

        @Override
        public String name() {
            return "Space " + space.key();
        }

        @Override
        public int pollEvery() {
            return 0;
        }

        @Override
        public void list(Scan scan) throws IOException {
            SpaceListing listing = unfinished.compute(
                    id(),
                    (id, earlier) -> earlier != null && scan.checkpoint().isPresent()
                            ? earlier
                            : new SpaceListing(space, items, ConfluenceSource.this::newReaders, this));
            noteLeftOut(name(), listing.run(scan));
            unfinished.remove(id());
        }

        @Override
        public void met(JsonNode content) {
            versions.merge(text(content, "/id"), ConfluencePage.versionOf(content), Math::max);
        }

        @Override
        public void listed(ConfluencePage page, Readers readers) {
            lastReaders.put(page.itemId(), new Placed(readers.id().intern(), page.ancestors()));
        }

        @Override
        public void broken(JsonNode content) {
            hint(itemIdOf(content));
        }
    }

    private void hint(String id) {
        hints().ifPresent(hints -> hints.changed(id));
    }

    /** What has changed is left to the runtime to fetch, which does several at once, and lists and retries any that fails. */
    @Override
    protected void poll(List<String> keys, Instant since, Scan scan) throws IOException {
        String types = "page,blogpost,comment" + (site.settings().attachments() ? ",attachment" : "");
        for (List<Space> alike : contents.withKeys(keys).stream()
                .collect(Collectors.groupingBy(Space::archived))
                .values()) {
            String cql = "%s and type in (%s) and lastmodified >= \"%s\""
                    .formatted(Space.anyOf(alike), types, CQL_DATE.format(since.minus(OVERLAP)));
            List<JsonNode> changed = new ArrayList<>();
            api.search(
                    new ConfluenceApi.Query(cql, OWNED, alike.get(0).archived()),
                    "",
                    page -> changed.addAll(page.entries()),
                    content -> hint(itemIdOf(content)));
            // The newest first: after a start, all of the overlap looks new.
            changed.sort(Comparator.comparing(
                            (JsonNode content) -> requireNonNullElse(time(content, "/version/when"), Instant.EPOCH))
                    .reversed());
            for (JsonNode content : changed) {
                if (!Objects.equals(
                        versions.put(text(content, "/id"), ConfluencePage.versionOf(content)),
                        ConfluencePage.versionOf(content))) {
                    hint(itemIdOf(content));
                }
            }
        }
    }

    /** The pages below and all their files have the same new readers, and must not wait for a listing to reach them. */
    private void spread(ConfluencePage page, Hints hints) {
        hints.changedUnder(page.itemId() + "/");
        lastReaders.forEach((id, placed) -> {
            if (placed.ancestors().stream().anyMatch(ancestor -> ancestor.id().equals(page.id()))) {
                hints.changed(id);
            }
        });
        hints.rescan(partOf(page.space().key()));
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
        Placed now = new Placed(readers.id().intern(), page.get().ancestors());
        Placed before = lastReaders.put(id, now);
        if (before != null && !before.equals(now)) {
            hints().ifPresent(hints -> spread(page.get(), hints));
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
    public Members members(Refresh refresh) {
        expire(api.grants, refresh);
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
        Members members = members(Refresh.ALL);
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
