package dev.freshet.connectors.atlassian;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.remote.Accounts;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The settings that Jira and Confluence share.
 *
 * @param site where people browse, without a closing slash
 * @param api where calls go, in the same form
 * @param keys of the projects or spaces to read. Empty means all.
 */
public record SiteSettings(
        String site,
        String api,
        boolean cloud,
        Credentials credentials,
        List<String> keys,
        boolean attachments,
        Accounts accounts) {

    private static final Pattern CLOUD_HOST = Pattern.compile(".+\\.(atlassian\\.net|jira\\.com)");

    /**
     * @param keysSetting the name of the setting that lists projects or spaces
     * @param cloudPath what the product's paths start with on Cloud, which the settings may have or lack
     */
    public static SiteSettings read(Section settings, String keysSetting, String cloudPath) {
        URI url = settings.url("url").orElseThrow(() -> settings.missing("url"));
        boolean cloud = settings.choice("edition", List.of("cloud", "data-center"))
                .map("cloud"::equals)
                .orElse(CLOUD_HOST.matcher(Origin.of(url).host()).matches());
        Secret token = settings.secret("token").orElseThrow(() -> settings.missing("token"));
        Optional<String> user = settings.text("user");
        // The gateway also takes a scoped token by itself, as a service account has no address.
        if (cloud && user.isEmpty() && settings.url("api-url").isEmpty()) {
            throw settings.invalid(
                    "user",
                    "is required on Cloud: the e-mail address of the token's owner. For a scoped token, set 'api-url'");
        }
        if (!cloud && user.isPresent()) {
            throw settings.invalid("user", "is only for Cloud; remove it, or set 'edition' to cloud");
        }
        List<String> keys = settings.list(keysSetting).orElse(List.of());
        if (keys.isEmpty() && settings.keys().contains(keysSetting)) {
            throw settings.invalid(keysSetting, "is empty; list some keys, or leave it out to read all");
        }
        String path = cloud ? cloudPath : "";
        return new SiteSettings(
                endingIn(path, url),
                endingIn(path, settings.url("api-url").orElse(url)),
                cloud,
                user.map(name -> Credentials.basic(name, token)).orElseGet(() -> Credentials.bearer(token)),
                keys,
                settings.flag("attachments").orElse(true),
                Accounts.read(settings));
    }

    private static String endingIn(String path, URI url) {
        String base = url.toString().replaceFirst("/+$", "");
        return base.endsWith(path) ? base : base + path;
    }

    public boolean wants(String key) {
        return keys.isEmpty() || keys.stream().anyMatch(key::equalsIgnoreCase);
    }

    /** The configured keys that are not among these. */
    public List<String> missingFrom(Collection<String> found) {
        return keys.stream()
                .filter(key -> found.stream().noneMatch(key::equalsIgnoreCase))
                .toList();
    }

    public String location() {
        return keys.isEmpty() ? site : site + " (" + String.join(", ", keys) + ")";
    }
}
