package dev.freshet.connectors.extract.html;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jsoup.nodes.Document;

/** Finds where a page leads. */
final class Links {
    private static final Pattern WEB = Pattern.compile("(?i)https?://[^/?#]");
    /** What browsers encode before they send an address. */
    private static final Pattern UNENCODED = Pattern.compile("[ \"<>\\\\^`{|}]|%(?!\\p{XDigit}{2})");

    private Links() {}

    static List<URI> of(Document page) {
        return page.select("a[href], area[href], frame[src], iframe[src]").stream()
                .map(link -> link.absUrl(link.hasAttr("href") ? "href" : "src"))
                .filter(url -> WEB.matcher(url).lookingAt())
                .flatMap(url -> parse(url.split("#", 2)[0]).stream())
                .distinct()
                .toList();
    }

    private static Optional<URI> parse(String url) {
        String encoded = UNENCODED
                .matcher(url)
                .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
        try {
            return Optional.of(new URI(new URI(encoded).toASCIIString()).normalize());
        } catch (URISyntaxException notAnAddress) {
            return Optional.empty();
        }
    }
}
