package dev.freshet.connectors.sharepoint;

import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FolderHierarchy;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Pager;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A site's pages. They have no delta, so each poll compares their tags with the last. */
record SitePages(Site site, Tenant tenant) implements Feed {
    private static final String TYPE = "/microsoft.graph.sitePage";
    private static final String FIELDS = "id,eTag,webUrl,lastModifiedDateTime";

    /** A page's tag does not change with its permissions, so they are all asked for again this often. */
    private static final Duration READERS_KEPT = Duration.ofMinutes(15);

    @Override
    public String id() {
        return site.id();
    }

    @Override
    public String name() {
        return site.name() + " / pages";
    }

    @Override
    public boolean canPush() {
        return false;
    }

    String idOf(String page) {
        return "page/" + site.id() + "/" + page;
    }

    Request page(String page) {
        return below("/" + Request.encode(page) + TYPE);
    }

    private Request below(String path) {
        return tenant.graph.get("/sites/" + Request.encode(site.id()) + "/pages" + path);
    }

    Optional<SitePage> find(String page) throws IOException {
        return tenant.graph.find(page(page).query("$select", FIELDS)).map(entry -> new SitePage(entry, this));
    }

    private List<SharedFile> all() throws IOException {
        return tenant.allIfAny(below(TYPE).query("$select", FIELDS)).stream()
                .<SharedFile>map(entry -> new SitePage(entry, this))
                .toList();
    }

    @Override
    public String position() {
        return Instant.now().toString();
    }

    @Override
    public ChangePage list(Pager.Slot slot, FolderHierarchy tree) throws IOException {
        List<SharedFile> pages = all();
        pages.forEach(page -> tree.put(page.id(), "", false, page.version()));
        return new ChangePage(pages, "");
    }

    @Override
    public Optional<String> changes(String position, FolderHierarchy tree, Consumer<String> changed)
            throws IOException {
        Set<String> gone = new HashSet<>(tree.files());

        for (SharedFile page : all()) {
            gone.remove(page.id());
            if (tree.put(page.id(), "", false, page.version())) {
                changed.accept(page.id());
            }
        }
        gone.forEach(tree::remove);
        gone.forEach(changed);
        return Optional.of(position)
                .filter(listed -> Instant.parse(listed).plus(READERS_KEPT).isAfter(Instant.now()));
    }
}
