package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Throttling;
import dev.freshet.connectors.remote.AccessTokens;
import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;

/** Calls to one tenant: to Graph, and to SharePoint's own API for what Graph does not tell. Thread-safe. */
final class Tenant {
    static final String NEXT = "/@odata.nextLink";

    final SharePointSettings settings;
    final Extractor extractor;
    final boolean mirrorsReaders;
    final RestApi graph;

    /** The direct members of site groups. */
    final GrantCache<List<JsonNode>> siteGroups = new GrantCache<>();

    private final Map<Origin, RestApi> hosts = new ConcurrentHashMap<>();

    Tenant(SharePointSettings settings, SourceContext context) {
        this.settings = settings;
        this.extractor = context.extractor();
        this.mirrorsReaders = context.fixedReaders().isEmpty();
        AccessTokens.Issuer issuer = settings.application().issuerFor(Origin.of(URI.create(settings.api())));
        this.graph = new RestApi(settings.api() + "/v1.0", AccessTokens.essential(issuer), Throttling.STANDARD);
    }

    /** All the entries of one of Graph's collections. */
    List<JsonNode> all(Request first) throws IOException {
        return all(graph, first, UnaryOperator.identity(), NEXT);
    }

    /** As {@link #all}, but a collection whose owner is not there is empty. */
    List<JsonNode> allIfAny(Request first) throws IOException {
        Optional<JsonNode> page = graph.find(first);
        if (page.isEmpty()) {
            return List.of();
        }
        List<JsonNode> entries = new ArrayList<>(array(page.get(), "/value"));
        if (!text(page.get(), NEXT).isEmpty()) {
            entries.addAll(all(Request.get(RestApi.link(text(page.get(), NEXT)))));
        }
        return entries;
    }

    /**
     * All the entries of a collection in SharePoint's own API.
     *
     * @param path below the site's {@code /_api/web}
     */
    List<JsonNode> allAt(String siteUrl, String path) throws IOException {
        URI url = RestApi.link(siteUrl + "/_api/web" + path);
        if (settings.application().certificate().isEmpty()) {
            throw new RefusedException("SharePoint tells this only to an application with a 'certificate-file'");
        }
        if (!settings.isSharePoint(url)) {
            throw new RefusedException(
                    "Its site is at " + Origin.of(url) + ", which is not the SharePoint that 'url' names");
        }
        RestApi api = hosts.computeIfAbsent(
                Origin.of(url),
                host -> new RestApi(
                        host.toString(),
                        AccessTokens.auxiliary(settings.application().issuerFor(host)),
                        Throttling.STANDARD));
        // It answers 401 to a good token that has no rights in SharePoint.
        return all(
                api,
                Request.get(url),
                request -> request.header("Accept", "application/json;odata=nometadata")
                        .expect(401),
                "/odata.nextLink");
    }

    private static List<JsonNode> all(RestApi api, Request first, UnaryOperator<Request> prepare, String next)
            throws IOException {
        List<JsonNode> entries = new ArrayList<>();
        Paging.follow(link -> {
            JsonNode page = api.json(prepare.apply(link.isEmpty() ? first : Request.get(RestApi.link(link))));
            entries.addAll(array(page, "/value"));
            return text(page, next);
        });
        return entries;
    }
}
