package dev.freshet.connectors.sharepoint;

import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.feed.FeedSource;
import dev.freshet.connectors.feed.SharedFile;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Follows document libraries, OneDrives and site pages. */
final class SharePointSource extends FeedSource {
    private static final Pattern ID = Pattern.compile("(file|page)/([^/]+)/([\\w!-]+)");

    /** What the quota leaves for them beside the polls of many libraries. */
    private static final int SITE_GROUPS_IN_A_POLL = 70;

    private static final int FEW_PLACES = 100;

    private final Tenant tenant;
    private final Object surveying = new Object();
    private volatile @Nullable SiteDiscovery survey;

    SharePointSource(Tenant tenant, SourceContext context) {
        super(context, new GraphSubscriptions(tenant), tenant.settings.callback());
        this.tenant = tenant;
    }

    /** An application that is limited to some sites is refused the root one, which proves its token just as well. */
    @Override
    public String authenticate() throws IOException {
        Response response = tenant.graph.send(tenant.graph.get("/sites/root").query("$select", "id"));
        if (response.status() != 403) {
            RestApi.accepted(response);
        }
        return "application " + tenant.settings.application().clientId();
    }

    @Override
    protected Places places(boolean afresh) throws IOException {
        SiteDiscovery last = survey;
        return (afresh || last == null ? surveyAfter(last) : last.retryFailed()).places();
    }

    /** A fetch can come before the first scan, and they then share one survey. */
    private SiteDiscovery surveyAfter(@Nullable SiteDiscovery outdated) throws IOException {
        synchronized (surveying) {
            SiteDiscovery current = survey;
            if (current == null || current == outdated) {
                current = SiteDiscovery.of(tenant, current);
                survey = current;
            }
            return current;
        }
    }

    @Override
    protected Optional<? extends SharedFile> find(String id) throws IOException {
        Matcher parts = ID.matcher(id);
        if (!parts.matches()) {
            return Optional.empty();
        }
        SiteDiscovery last = survey;
        SiteDiscovery known = last == null ? surveyAfter(null) : last;
        if (parts.group(1).equals("file")) {
            Optional<Library> library = known.library(parts.group(2));
            return library.isEmpty() ? Optional.empty() : library.get().find(parts.group(3));
        }
        Optional<SitePages> pages = known.pagesOf(parts.group(2));
        return pages.isEmpty() ? Optional.empty() : pages.get().find(parts.group(3));
    }

    @Override
    public Members members(Refresh refresh) {
        SiteDiscovery known = survey;
        boolean few = known == null || known.places().feeds().size() <= FEW_PLACES;
        if (refresh != Refresh.NONE) {
            tenant.siteGroups.expireOldest(
                    refresh == Refresh.ALL
                            ? Integer.MAX_VALUE
                            : few ? 2 * SITE_GROUPS_IN_A_POLL : SITE_GROUPS_IN_A_POLL);
        }
        return new TenantGroups(tenant);
    }

    @Override
    public List<String> accountsWithoutAddress() {
        return tenant.settings.accounts().withoutAddress();
    }

    @Override
    protected String rightsForReaders() {
        return "Use a 'certificate-file', and grant Sites.FullControl.All in Graph and in SharePoint, GroupMember.Read.All and User.Read.All";
    }
}
