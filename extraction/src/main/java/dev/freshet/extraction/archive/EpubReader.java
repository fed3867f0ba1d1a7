package dev.freshet.extraction.archive;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;

/** Reads a book's chapters in the order of its spine. */
public final class EpubReader {
    private static final String CONTAINER = "META-INF/container.xml";
    /** XHTML may close any element at once. As HTML, an empty title or script would swallow the chapter. */
    private static final Pattern SELF_CLOSED = Pattern.compile("<(?!br\\b)([a-zA-Z][\\w:]*+)(\\s[^<>]*?)?/>");

    private static final Pattern LINK = Pattern.compile("<link\\s[^<>]*+>");

    private EpubReader() {}

    public static boolean recognises(Archive archive) {
        return archive.has(CONTAINER);
    }

    public static Content read(Archive archive, Parts parts) throws IOException {
        String packageFile = Archive.resolve(
                "", archive.tree(CONTAINER).at("rootfiles", "rootfile").attribute("full-path"));
        archive.require(packageFile);
        Xml book = archive.tree(packageFile);
        Map<String, Xml> items = book.at("manifest").allBy("item", "id");
        // Fonts are often scrambled in books that anyone may read.
        Set<String> encrypted = archive.tree("META-INF/encryption.xml").all("CipherReference").stream()
                .map(reference -> Archive.resolve("", reference.attribute("URI")))
                .collect(Collectors.toSet());
        Map<String, String> styleSheets = new HashMap<>();
        Markdown out = new Markdown();
        for (Xml reference : book.at("spine").all("itemref")) {
            Xml item = items.getOrDefault(reference.attribute("idref"), Xml.NONE);
            String chapter = Archive.resolve(packageFile, item.attribute("href"));
            if (encrypted.contains(chapter)) {
                throw UnreadableException.unusable("The file is encrypted");
            } else if (item.attribute("media-type").startsWith("image/")) {
                parts.unread(Parts.PICTURES);
            } else if (!item.attribute("properties").contains("nav")) {
                Html.message(withStyles(archive, chapter, styleSheets), out);
            }
        }
        Xml metadata = book.at("metadata");
        return new Content(out.toString())
                .title(Inline.oneLine(metadata.at("title").text()))
                .authors(metadata.all("creator").stream()
                        .map(creator -> Inline.oneLine(creator.text()))
                        .filter(name -> !name.isEmpty())
                        .toList());
    }

    private static String withStyles(Archive archive, String chapter, Map<String, String> known) throws IOException {
        String xhtml = textOf(archive, chapter);
        StringBuilder styles = new StringBuilder();
        for (String tag : LINK.matcher(xhtml)
                .results()
                .map(found -> found.group())
                .distinct()
                .toList()) {
            for (Element link : Jsoup.parse(tag).select("link[rel=stylesheet]")) {
                String sheet = Archive.resolve(chapter, link.attr("href"));
                if (archive.has(sheet) && !known.containsKey(sheet)) {
                    known.put(sheet, textOf(archive, sheet).replace("</", "< /"));
                }
                styles.append(known.getOrDefault(sheet, ""));
                Markdown.checkSize(styles.length());
            }
        }
        return "<style>" + styles + "</style>" + SELF_CLOSED.matcher(xhtml).replaceAll("<$1$2></$1>");
    }

    private static String textOf(Archive archive, String part) throws IOException {
        return Decoder.decode(archive.bytes(part), null, null).text();
    }
}
