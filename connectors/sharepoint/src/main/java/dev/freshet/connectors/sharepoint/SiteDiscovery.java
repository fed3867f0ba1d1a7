package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FeedSource;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Faults;
import dev.freshet.connectors.remote.Parallel;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The libraries and the sites with pages that the settings come to, as found at one time. */
final class SiteDiscovery {
    private static final String DRIVE_FIELDS = "id,name,webUrl";

    /** By the end of their addresses, since their names are translated. The first holds what has been deleted. */
    private static final Pattern SYSTEM_LIBRARY = Pattern.compile(
            "(?i).*/(PreservationHoldLibrary\\d*|SiteAssets|SitePages|Style( |%20)Library|FormServerTemplates|SiteCollectionImages|AppCatalog|ClientSideAssets|PersonalCacheLibrary|IWConvertedForms|Translation( |%20)Packages|_catalogs/[^/]+)/?");

    private interface Search {
        void run() throws IOException;
    }

    private final Tenant tenant;
    private final Map<String, Library> libraries = new ConcurrentSkipListMap<>();
    private final Map<String, SitePages> pages = new ConcurrentSkipListMap<>();
    private final Map<String, String> problems = new ConcurrentSkipListMap<>();

    /** The places that have yet to give an answer, if only a refusal. */
    private final Map<String, Search> unanswered = new ConcurrentHashMap<>();

    private SiteDiscovery(Tenant tenant) {
        this.tenant = tenant;
    }

    /** @param last stands in for a site that fails to answer */
    static SiteDiscovery of(Tenant tenant, @Nullable SiteDiscovery last) throws IOException {
        SiteDiscovery survey = new SiteDiscovery(tenant);
        survey.findAll();
        survey.findNamed();
        survey.retryFailed();
        if (!survey.isComplete() && last != null) {
            last.libraries.forEach(survey.libraries::putIfAbsent);
            last.pages.forEach(survey.pages::putIfAbsent);
        }
        return survey;
    }

    private void findAll() throws IOException {
        boolean allSites = tenant.settings.sites().isEmpty();
        boolean allOneDrives = tenant.settings.wantsAllOneDrives();
        if (allSites || allOneDrives) {
            for (JsonNode found :
                    tenant.all(tenant.graph.get("/sites/getAllSites").query("$select", Site.FIELDS))) {
                Site site = Site.of(found);
                boolean personal = found.path("isPersonalSite").asBoolean(false)
                        || site.url().matches("[^/]*//[^/]*/personal/.*");
                if (personal ? allOneDrives : allSites) {
                    isolate(site.url(), () -> add(site, !personal));
                }
            }
        }
    }

    private void findNamed() throws IOException {
        for (String given : tenant.settings.sites().orElse(List.of())) {
            String path = given.replaceFirst("/+$", "");
            String address =
                    "/sites/" + tenant.settings.host().host() + (path.isEmpty() ? "" : ":" + Request.encodePath(path));
            isolate(
                    tenant.settings.host() + path,
                    () -> add(Site.of(tenant.graph.json(tenant.graph.get(address))), true));
        }
        for (String user : tenant.settings.wantsAllOneDrives() ? List.<String>of() : tenant.settings.oneDrives()) {
            isolate("OneDrive of " + user, () -> {
                JsonNode drive = tenant.graph.json(tenant.graph
                        .get("/users/" + Request.encode(user) + "/drive")
                        .query("$select", DRIVE_FIELDS));
                add(drive, new Site("", user, text(drive, "/webUrl").replaceFirst("/[^/]+/?$", "")));
            });
        }
    }

    private void add(Site site, boolean withPages) throws IOException {
        Request drives = tenant.graph
                .get("/sites/" + Request.encode(site.id()) + "/drives")
                .query("$select", DRIVE_FIELDS);
        tenant.all(drives).forEach(drive -> add(drive, site));
        if (withPages && tenant.settings.pages()) {
            pages.put(site.id(), new SitePages(site, tenant));
        }
    }

    private void add(JsonNode drive, Site site) {
        if (drive.has("system")
                || SYSTEM_LIBRARY.matcher(text(drive, "/webUrl")).matches()) {
            return;
        }
        libraries.put(text(drive, "/id"), new Library(text(drive, "/id"), text(drive, "/name"), site, tenant));
    }

    private void isolate(String place, Search search) {
        unanswered.put(place, search);
    }

    /** One site that is locked or broken must not stop the others. */
    SiteDiscovery retryFailed() throws IOException {
        Parallel.forEach(Map.copyOf(unanswered).entrySet(), place -> {
            try {
                place.getValue().run();
                unanswered.remove(place.getKey());
                problems.remove("places/" + place.getKey());
            } catch (IOException e) {
                problems.put("places/" + place.getKey(), place.getKey() + " cannot be read: " + Faults.causeOfOne(e));
                if (e instanceof RefusedException) {
                    unanswered.remove(place.getKey());
                }
            }
        });
        return this;
    }

    /** Whether every site gave an answer, if only a refusal. */
    boolean isComplete() {
        return unanswered.isEmpty();
    }

    FeedSource.Places places() {
        List<Feed> feeds = new ArrayList<>(libraries.values());
        feeds.addAll(pages.values());
        return new FeedSource.Places(feeds, problems, isComplete());
    }

    Optional<Library> library(String id) throws IOException {
        return unlessInDoubt(Optional.ofNullable(libraries.get(id)));
    }

    Optional<SitePages> pagesOf(String site) throws IOException {
        return unlessInDoubt(Optional.ofNullable(pages.get(site)));
    }

    private <T> Optional<T> unlessInDoubt(Optional<T> place) throws IOException {
        if (place.isEmpty() && !isComplete()) {
            throw new IOException("It may be in a site that cannot be read now");
        }
        return place;
    }
}
