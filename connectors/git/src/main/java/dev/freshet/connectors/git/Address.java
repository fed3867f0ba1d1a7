package dev.freshet.connectors.git;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.jgit.transport.URIish;

/**
 * What the {@code url} setting says, with the settings that its scheme needs. No error quotes it, as it may hold a
 * token by mistake.
 *
 * @param name the repository's path on its server, or its folder's name
 */
record Address(String location, String name, GitLinks links, Supplier<ObjectStore> opener) {
    /** GitHub and GitLab take any name beside a token, and GitHub's apps need this one. */
    static final String DEFAULT_USERNAME = "x-access-token";

    private static final String SCP_STYLE = "([\\w.-]+@)?[\\w.-]{2,}:(?!//)[^@]+";

    static Address read(Section settings, Path cacheFolder) {
        String url = settings.required("url");
        try {
            if (url.matches("https?://.*")) {
                return http(settings, cacheFolder);
            }
            if (url.startsWith("file:")) {
                return local(Path.of(new URI(url.replace(" ", "%20"))));
            }
            if (url.startsWith("ssh://") || url.matches(SCP_STYLE)) {
                return ssh(parse(url), settings, cacheFolder);
            }
            if (!url.contains("://") && !url.matches("[^/\\\\]*:[^/\\\\]*@.*")) {
                return local(settings.path("url").orElseThrow());
            }
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw settings.invalid("url", "is not a valid address of a repository");
        }
        throw settings.invalid("url", "must be a path, or an https://, http://, ssh://, file:// or user@host: address");
    }

    static URIish parse(String url) {
        try {
            return new URIish(url);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("Not the address of a repository");
        }
    }

    private static Address local(Path folder) {
        Path named = folder.endsWith(".git") ? folder.resolveSibling("") : folder;
        String name = nameOf(String.valueOf(requireNonNullElse(named.getFileName(), named)));
        return new Address(folder.toString(), name, GitLinks.NONE, () -> new LocalStore(folder));
    }

    private static Address http(Section settings, Path cacheFolder) throws URISyntaxException {
        URI url = settings.url("url").orElseThrow();
        if (url.getRawQuery() != null || url.getRawFragment() != null) {
            throw settings.invalid("url", "may not have a query; give a token as 'token'");
        }
        String username = settings.text("username").orElse(DEFAULT_USERNAME);
        Optional<Secret> token = settings.secret("token");
        URIish uri = parse(url.toString());
        URI page = new URI(url.getScheme(), url.getAuthority(), "/" + nameOf(uri.getPath()), null, null);
        return remote(uri, page, () -> new HttpAccess(url, username, () -> token), settings, cacheFolder);
    }

    private static Address ssh(URIish uri, Section settings, Path cacheFolder) throws URISyntaxException {
        if (uri.getPass() != null) {
            throw settings.invalid("url", "may not hold a password; give a key as 'ssh-key'");
        }
        Path key = settings.path("ssh-key").orElseThrow(() -> settings.missing("ssh-key"));
        Optional<Secret> passphrase = settings.secret("ssh-passphrase");
        Path knownHosts = settings.path("known-hosts")
                .orElseGet(() -> Path.of(System.getProperty("user.home"), ".ssh", "known_hosts"));
        String host = requireNonNullElse(uri.getHost(), "").toLowerCase(Locale.ROOT);
        URI page = new URI("https", host, "/" + nameOf(uri.getPath()), null, null);
        return remote(uri, page, () -> new SshAccess(key, passphrase, knownHosts), settings, cacheFolder);
    }

    private static Address remote(
            URIish uri, URI page, Supplier<Remote.Access> access, Section settings, Path cacheFolder) {
        Duration timeout = settings.duration("timeout", Duration.ofSeconds(1)).orElse(GitRepository.DEFAULT_TIMEOUT);
        return new Address(
                uri.toString(),
                nameOf(uri.getPath()),
                GitLinks.guess(page),
                () -> new Mirror(new Remote(uri, access.get(), timeout), cacheFolder));
    }

    private static String nameOf(String path) {
        return requireNonNullElse(path, "").replaceAll("^/+|(\\.git)?/*$", "");
    }
}
