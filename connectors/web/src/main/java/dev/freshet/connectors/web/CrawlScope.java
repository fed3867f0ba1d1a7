package dev.freshet.connectors.web;

import static java.util.Objects.requireNonNullElse;

import crawlercommons.filters.basic.BasicURLNormalizer;
import dev.freshet.connectors.http.Origin;
import dev.freshet.schemas.Limits;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The addresses that may be crawled. Only normalised ones are compared, requested and used as ids. */
record CrawlScope(List<URI> prefixes) {
    private static final BasicURLNormalizer NORMALIZER = new BasicURLNormalizer();
    private static final String ANY_ORIGIN = "http://example.com";
    /** Ways of writing a step up that URLs do not define, but that some servers take. */
    private static final Pattern DISGUISED_STEP_UP = Pattern.compile("(?i)(/|%2F|%5C)\\.\\.(;|%3B|%2F|%5C|/|$)");

    /** Empty for what is no web address, holds credentials, or is too long for an id. */
    static Optional<URI> normalise(String address) {
        try {
            URI url = new URI(new URI(address.strip().split("#", 2)[0].replace(" ", "%20")).toASCIIString());
            Origin origin = Origin.of(url);
            if (!origin.isWeb() || url.getRawUserInfo() != null) {
                return Optional.empty();
            }
            // Only the path, because the library also reorders and rewrites queries, which can change their meaning.
            String normal = NORMALIZER.filter(ANY_ORIGIN + url.getRawPath());
            String query = requireNonNullElse(url.getRawQuery(), "");
            return Optional.ofNullable(normal)
                    .map(whole -> origin + whole.substring(ANY_ORIGIN.length()) + (query.isEmpty() ? "" : "?" + query))
                    .filter(whole -> whole.length() <= Limits.ID_BYTES)
                    .map(URI::create);
        } catch (URISyntaxException | IllegalArgumentException notAnAddress) {
            return Optional.empty();
        }
    }

    /** A last segment without a dot is taken for a folder, so that {@code /docs} does not open the whole site. */
    static URI folderOf(URI page) {
        String path = page.getRawPath();
        String name = path.substring(path.lastIndexOf('/') + 1);
        boolean file = name.matches(".*\\.[A-Za-z]\\w*");
        return URI.create(Origin.of(page) + (file ? path.substring(0, path.length() - name.length()) : path));
    }

    boolean contains(URI url) {
        String path = url.getRawPath();
        return !DISGUISED_STEP_UP.matcher(path).find()
                && prefixes.stream()
                        .anyMatch(prefix ->
                                Origin.of(prefix).holds(url) && (path + "/").startsWith(asFolder(prefix.getRawPath())));
    }

    private static String asFolder(String path) {
        return path.endsWith("/") ? path : path + "/";
    }
}
