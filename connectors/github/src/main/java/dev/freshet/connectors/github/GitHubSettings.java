package dev.freshet.connectors.github;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.backbone.config.Spelling;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.git.GitContents;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.remote.Accounts;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A GitHub source's settings.
 *
 * @param site where people browse and git fetches, without a closing slash
 * @param repositories as {@code owner/name}
 */
record GitHubSettings(
        URI site,
        URI api,
        Credentials credentials,
        List<String> repositories,
        Optional<String> organization,
        Set<Kind> parts,
        int maxRuns,
        GitContents code,
        Accounts accounts) {

    private static final String CLOUD = "https://github.com";
    private static final String NAME = "(?!\\.+(/|$))[\\w.-]+";

    enum Kind {
        CODE,
        ISSUES,
        PULLS,
        RUNS
    }

    static GitHubSettings read(Section settings, SourceContext context) {
        String site = RestApi.baseOf(settings.url("url").orElse(URI.create(CLOUD)));
        String api = settings.url("api-url")
                .map(RestApi::baseOf)
                .orElse(site.equals(CLOUD) ? "https://api.github.com" : site + "/api/v3");
        List<String> repositories = settings.list("repositories").orElse(List.of());
        Optional<String> organization = settings.text("organization");
        if (repositories.isEmpty() && organization.isEmpty()) {
            throw settings.invalid("repositories", "or 'organization' is required");
        }
        if (!repositories.stream().allMatch(name -> name.matches(NAME + "/" + NAME))) {
            throw settings.invalid("repositories", "must list names of the form owner/name");
        }
        if (!organization.orElse("none").matches(NAME)) {
            throw settings.invalid("organization", "must be its name, not its address");
        }
        return new GitHubSettings(
                URI.create(site),
                URI.create(api),
                GitHubApp.read(
                                settings,
                                api,
                                organization.orElseGet(() -> repositories.get(0).split("/", 2)[0]))
                        .orElseGet(() -> Credentials.bearer(
                                settings.secret("token").orElseThrow(() -> settings.missing("token")))),
                repositories,
                organization,
                readParts(settings),
                settings.integer("max-runs", 1, 10_000).orElse(200),
                new GitContents(settings, context.extractor()),
                Accounts.read(settings));
    }

    private static Set<Kind> readParts(Section settings) {
        Map<String, Kind> known = Stream.of(Kind.values())
                .collect(Collectors.toMap(part -> part.name().toLowerCase(Locale.ROOT), part -> part));
        return settings.list("content").orElse(List.copyOf(known.keySet())).stream()
                .map(name -> Optional.ofNullable(known.get(name))
                        .orElseThrow(() -> settings.invalid(
                                "content",
                                "has the unknown value '" + name + "'" + Spelling.suggestion(name, known.keySet()))))
                .collect(Collectors.toSet());
    }

    /** For git, which takes it as a password. */
    Secret token() throws IOException {
        return new Secret(
                requireNonNull(credentials.headers().get("Authorization")).replaceFirst("^Bearer ", ""), null);
    }

    boolean wants(Kind part) {
        return parts.contains(part);
    }

    String location() {
        return site + "/"
                + Stream.concat(organization.stream(), repositories.stream()).collect(Collectors.joining(","));
    }
}
