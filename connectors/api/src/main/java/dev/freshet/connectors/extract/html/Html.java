package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.TooLargeException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/** Turns HTML into Markdown with its headings, lists, tables and code. It fetches nothing. Thread-safe. */
public final class Html {
    /** Rises when the same HTML gives other text. A source that converts HTML makes it part of its items' versions. */
    public static final int VERSION = 2;

    /** A parsed page takes some tens of times its size in memory. */
    public static final int MAX_PAGE_BYTES = 4 << 20;

    /**
     * A fetched page.
     *
     * @param content its main content and its title. Either may be empty, as for a page that has only links.
     * @param links the http and https addresses that it links to, navigation included: absolute, without fragments,
     *     each once and in order
     * @param robots the directives of its robots meta tags in lower case, such as {@code noindex}
     */
    public record Page(Content content, List<URI> links, Set<String> robots) {}

    private Html() {}

    /**
     * Reads a fetched page, on the calling thread.
     *
     * @param charset the one in the Content-Type header
     * @param base the page's address after redirects
     * @throws UnreadableException if it is over {@link #MAX_PAGE_BYTES}, or cut off within a character
     */
    public static Page page(byte[] bytes, @Nullable String charset, URI base) throws UnreadableException {
        if (bytes.length > MAX_PAGE_BYTES) {
            throw UnreadableException.unusable(
                    "The page is %d bytes; the limit is %d".formatted(bytes.length, MAX_PAGE_BYTES));
        }
        Document page = Jsoup.parse(Decoder.decode(bytes, charset, null).text(), base.toString());
        List<URI> links = Links.of(page);
        Set<String> robots = meta(page, "robots").stream()
                .flatMap(value -> Stream.of(value.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)))
                .collect(Collectors.toUnmodifiableSet());
        try {
            return new Page(contentOf(page), links, robots);
        } catch (TooLargeException e) {
            throw UnreadableException.unusable(String.valueOf(e.getMessage()));
        }
    }

    /** The main content of a page that is already text, with its title if it has one. */
    public static Content document(String html) {
        return contentOf(Jsoup.parse(html));
    }

    /**
     * All of a fragment, such as a comment or a wiki page's body. Unlike a page, it keeps the addresses of its links.
     * Unknown elements give their text.
     *
     * @param base what relative links start from, or an empty string
     * @throws TooLargeException if the text is beyond the limit for a document
     */
    public static String fragment(String html, String base) {
        Markdown out = new Markdown();
        fragment(Jsoup.parse(html, base).body(), out);
        return out.toString();
    }

    /** The same for a caller that has parsed a fragment itself, to replace its own elements first. It changes them. */
    public static void fragment(Element root, Markdown out) {
        new HtmlWriter(out, true).write(Styling.apply(root));
    }

    /** All the text of a message, without the addresses of its links, which are mostly for tracking. */
    public static void message(String html, Markdown out) {
        new HtmlWriter(out, false).write(Styling.apply(Jsoup.parse(html).body()));
    }

    private static Content contentOf(Document page) {
        List<String> authors = meta(page, "author");
        List<String> description = meta(page, "description");
        Styling.apply(page.body());
        Element main = MainContent.of(page);
        Markdown out = new Markdown();
        new HtmlWriter(out, false).write(main);
        Content content = new Content(out.toString()).title(titleOf(page, main)).authors(authors);
        return description.isEmpty() ? content : content.metadata("description", description);
    }

    private static String titleOf(Document page, Element main) {
        Element heading = main.selectFirst("h1");
        return Inline.oneLine(page.title().isBlank() && heading != null ? heading.text() : page.title());
    }

    private static List<String> meta(Document page, String name) {
        return page.select("meta[name=" + name + "]").stream()
                .map(tag -> Inline.oneLine(tag.attr("content")))
                .filter(value -> !value.isEmpty())
                .toList();
    }
}
