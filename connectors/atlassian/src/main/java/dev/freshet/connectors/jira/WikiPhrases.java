package dev.freshet.connectors.jira;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/** Turns the markup within one line of Jira's wiki markup into HTML elements. Emphasis and colours are dropped. */
final class WikiPhrases {
    private static final Pattern PHRASE = Pattern.compile("\\{\\{(?<code>.{1,500}?)}}"
            + "|\\[(?<link>[^\\[\\]]{1,2000}+)]"
            + "|!(?<image>[^!|\\s][^!|]{0,250}\\.\\w{2,5})(?:\\|[^!]{0,250})?!"
            + "|(?<url>https?://[^\\s\\]|]++)"
            + "|(?<break>\\\\\\\\)"
            + "|\\\\(?<escaped>\\p{Punct})");
    private static final Pattern DECORATION = Pattern.compile("\\{(?:color|anchor)(?::[^}]{0,100})?}|\\{[*_+-]}");
    private static final Pattern EMPHASIS = Pattern.compile(
            "(?<![\\p{L}\\p{N}*_+])([*_+]|\\?\\?)(?![\\s*_+)])(.{1,500}?)(?<![\\s(])\\1(?![\\p{L}\\p{N}])");
    private static final Pattern STRUCK = Pattern.compile(
            "\\{-}.{1,500}?\\{-}|(?<![^\\s(])-(?![\\s-])(?:(?!\\s-).){1,500}?(?<![\\s-])-(?![^\\s.,;:!?)])");
    private static final Pattern ADDRESS = Pattern.compile("(?i)(https?://|mailto:).+");

    private WikiPhrases() {}

    static void write(String line, Element parent) {
        Matcher phrase = PHRASE.matcher(line);
        int at = 0;
        while (phrase.find()) {
            parent.appendText(plain(line.substring(at, phrase.start())));
            at = phrase.end();
            if (phrase.group("code") != null) {
                parent.appendElement("code").appendText(phrase.group("code"));
            } else if (phrase.group("link") != null) {
                link(phrase.group("link"), parent);
            } else if (phrase.group("break") != null) {
                parent.appendElement("br");
            } else {
                Stream.of("image", "url", "escaped")
                        .map(phrase::group)
                        .filter(Objects::nonNull)
                        .forEach(parent::appendText);
            }
        }
        parent.appendText(plain(line.substring(at)));
    }

    private static void link(String link, Element parent) {
        String[] parts = link.split("\\|", 3);
        String target = parts[Math.min(1, parts.length - 1)].strip();
        if (ADDRESS.matcher(target).matches()) {
            parent.appendElement("a").attr("href", target).appendText(parts.length == 1 ? target : plain(parts[0]));
        } else if (link.startsWith("~")) {
            parent.appendText("@" + link.substring(1));
        } else {
            parent.appendText(link.startsWith("^") ? link.substring(1) : "[" + link + "]");
        }
    }

    private static String plain(String markup) {
        return EMPHASIS.matcher(DECORATION
                        .matcher(STRUCK.matcher(markup).replaceAll(""))
                        .replaceAll(""))
                .replaceAll("$2");
    }
}
