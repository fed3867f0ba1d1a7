package dev.freshet.connectors.sharepoint;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.feed.Callback;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.remote.Accounts;
import dev.freshet.connectors.remote.RestApi;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * @param host the tenant's SharePoint
 * @param sites their paths. Absent means all.
 * @param oneDrives their owners' user principal names, or just {@link #ALL}
 */
record SharePointSettings(
        Origin host,
        String api,
        Application application,
        Optional<List<String>> sites,
        List<String> oneDrives,
        boolean pages,
        Accounts accounts,
        Optional<Callback> callback) {
    private static final List<String> ALL = List.of("all");
    private static final Pattern CLOUD_HOST = Pattern.compile("[\\w-]+(\\.sharepoint(?:-mil)?\\.(?:com|us|cn))");

    static SharePointSettings read(Section settings) {
        URI url = settings.url("url").orElseThrow(() -> settings.missing("url"));
        if (!RestApi.baseOf(url).matches("[^/]*//[^/]*")) {
            throw settings.invalid("url", "must have no path; list the paths of sites under 'sites'");
        }
        Optional<List<String>> sites = settings.list("sites");
        if (sites.isEmpty() && settings.keys().contains("sites")) {
            throw settings.invalid("sites", "is empty; list some paths, write [] for none, or leave it out for all");
        }
        if (!sites.orElse(List.of()).stream().allMatch(path -> path.startsWith("/"))) {
            throw settings.invalid("sites", "must list paths, such as /sites/engineering, or / for the root site");
        }
        List<String> oneDrives = settings.list("onedrives").orElse(List.of());
        if (!oneDrives.equals(ALL) && !oneDrives.stream().allMatch(user -> user.contains("@"))) {
            throw settings.invalid("onedrives", "must list user principal names, or be [all]");
        }
        if (oneDrives.isEmpty() && sites.filter(List::isEmpty).isPresent()) {
            throw settings.invalid("sites", "is [] and there are no 'onedrives', which leaves nothing to read");
        }
        return new SharePointSettings(
                Origin.of(url),
                settings.url("api-url").map(RestApi::baseOf).orElse("https://graph.microsoft.com"),
                Application.read(settings),
                sites,
                oneDrives,
                settings.flag("pages").orElse(true),
                Accounts.read(settings),
                Callback.read(settings));
    }

    boolean wantsAllOneDrives() {
        return oneDrives.equals(ALL);
    }

    /** OneDrives and other regions have hosts beside the configured one, in the same cloud. */
    boolean isSharePoint(URI url) {
        Origin origin = Origin.of(url);
        Matcher ours = CLOUD_HOST.matcher(host.host());
        Matcher theirs = CLOUD_HOST.matcher(origin.host());
        return origin.equals(host)
                || (origin.isSecure()
                        && ours.matches()
                        && theirs.matches()
                        && ours.group(1).equals(theirs.group(1)));
    }

    String location() {
        return host
                + sites.filter(paths -> !paths.isEmpty())
                        .map(paths -> " (" + String.join(", ", paths) + ")")
                        .orElse("");
    }
}
