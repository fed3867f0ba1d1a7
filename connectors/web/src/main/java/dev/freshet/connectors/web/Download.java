package dev.freshet.connectors.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.http.Response;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A successful answer, read as a page or as a document. */
final class Download {
    private static final Pattern NOT_A_DOCUMENT =
            Pattern.compile("(image|audio|video|font)/.*|text/css|.*/(x-)?javascript|application/(rss|atom)\\+xml");
    private static final Pattern FILE_NAME = Pattern.compile("(?i)filename=\"?([^\";]+)");
    /** An X-Robots-Tag that starts with a name, rather than with a directive that has a value. */
    private static final Pattern ADDRESSED = Pattern.compile("\\s*(?!max-|unavailable_after)([\\w-]+)\\s*:(.*)");

    private static final Map<String, String> EXTENSIONS =
            Map.of("application/pdf", ".pdf", "text/markdown", ".md", "text/csv", ".csv", "application/json", ".json");

    private final Response response;
    private final Extractor extractor;
    private final String name;
    private final Html.@Nullable Page html;

    Download(Response response, Extractor extractor) throws UnreadableException {
        this.response = response;
        this.extractor = extractor;
        this.name = nameOf(response);
        this.html = isHtml(response) ? parse(response) : null;
    }

    CachedPage toPage(Optional<CachedPage> earlier) {
        String checksum = Hashes.ofParts(List.of(
                Hashes.of(response.body()),
                name,
                response.mediaType(),
                response.charset().orElse("")));
        Set<String> robots = robots();
        List<String> links = html == null || robots.contains("nofollow") || robots.contains("none")
                ? List.of()
                : html.links().stream()
                        .flatMap(link -> CrawlScope.normalise(link.toString()).stream())
                        .map(URI::toString)
                        .distinct()
                        .toList();
        // Many servers date every answer with the present.
        Optional<Long> updatedAt = earlier.filter(page -> page.checksum().equals(checksum))
                .map(CachedPage::updatedAt)
                .or(() -> response.date("Last-Modified").map(Instant::getEpochSecond));
        return new CachedPage(
                response.url().toString(),
                validator("ETag"),
                validator("Last-Modified"),
                checksum,
                updatedAt.orElse(null),
                html == null && extractor.isSlow(name, response.body().length),
                links,
                reasonToSkip(robots));
    }

    Content content() throws IOException {
        if (html == null) {
            return extractor.extract(name, response.body());
        }
        Content content = html.content();
        if (content.text().isBlank()) {
            throw UnreadableException.unusable("The page has no text. Scripts are not run");
        }
        return content.type("page").title(content.title().isBlank() ? name : content.title());
    }

    private @Nullable String validator(String header) {
        return response.header(header)
                .filter(value -> value.matches("[ -~]{1,1000}"))
                .orElse(null);
    }

    private @Nullable String reasonToSkip(Set<String> robots) {
        if (robots.contains("noindex") || robots.contains("none")) {
            return "It is marked noindex";
        }
        return NOT_A_DOCUMENT.matcher(response.mediaType()).matches() ? PageReader.NOT_A_DOCUMENT : null;
    }

    private Set<String> robots() {
        Set<String> directives = new HashSet<>(html == null ? Set.of() : html.robots());
        for (String header : response.headers("X-Robots-Tag")) {
            String value = header.toLowerCase(Locale.ROOT);
            Matcher addressed = ADDRESSED.matcher(value);
            if (!addressed.matches() || addressed.group(1).equals(Sites.ROBOT)) {
                directives.addAll(List.of(value.replaceFirst("^\\s*" + Sites.ROBOT + "\\s*:", "")
                        .strip()
                        .split("\\s*,\\s*", -1)));
            }
        }
        return directives;
    }

    private static boolean isHtml(Response response) {
        String type = response.mediaType();
        if (type.isEmpty()) {
            String head = new String(response.body(), 0, Math.min(response.body().length, 1024), UTF_8);
            return head.matches("(?is).*<(!doctype html|html|head|body)\\b.*");
        }
        return type.equals("text/html") || type.equals("application/xhtml+xml");
    }

    private static Html.Page parse(Response response) throws UnreadableException {
        try {
            return Html.page(response.body(), response.charset().orElse(null), response.url());
        } catch (RuntimeException | StackOverflowError mayQuoteThePage) {
            throw UnreadableException.damaged("The page's HTML cannot be read");
        }
    }

    private static String nameOf(Response response) {
        String path = response.header("Content-Disposition")
                .flatMap(value -> FILE_NAME.matcher(value).results().findFirst())
                .map(match -> match.group(1))
                .orElse(response.url().getPath())
                .replaceFirst("/+$", "");
        String name = path.isEmpty() ? response.url().getHost() : path.substring(path.lastIndexOf('/') + 1);
        String extension = EXTENSIONS.getOrDefault(response.mediaType(), "");
        return name.toLowerCase(Locale.ROOT).endsWith(extension) ? name : name + extension;
    }
}
