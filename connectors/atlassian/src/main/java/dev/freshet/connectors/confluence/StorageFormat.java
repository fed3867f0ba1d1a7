package dev.freshet.connectors.confluence;

import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/**
 * Turns Confluence's storage format into Markdown, by replacing its own elements with HTML ones. What a macro would
 * pull in from elsewhere, such as an included page, has readers of its own and is never fetched.
 */
record StorageFormat(String site, Labels names) {
    private static final Set<String> CODE_MACROS = Set.of("code", "noformat");
    /** The parameters that a reader sees as text. The rest are settings. */
    private static final Map<String, String> SHOWN_PARAMETER = Map.of("jira", "key", "status", "title");

    private static final String UNSEEN = "ac|placeholder, ac|task-id, ac|task-uuid, ac|adf-attribute, ac|adf-parameter";

    private static final Pattern ESCAPE = Pattern.compile("\\\\[u](\\p{XDigit}{4})");
    private static final Map<String, String> EMOTICONS = Map.of(
            "tick",
            "✅",
            "cross",
            "❌",
            "warning",
            "⚠",
            "question",
            "❓",
            "information",
            "ℹ",
            "plus",
            "➕",
            "minus",
            "➖",
            "thumbs-up",
            "👍",
            "thumbs-down",
            "👎");

    interface Labels {
        /** Empty if it is not known. */
        String of(String account) throws IOException;
    }

    String toMarkdown(String storage) throws IOException {
        // An HTML parser would lose CDATA and misnest empty elements. This one forgives entities and unknown prefixes.
        Element root = Jsoup.parse(storage, site + "/", Parser.xmlParser());
        root.select(UNSEEN).remove();
        root.select("s, del, strike, [style*=line-through]").remove();
        List<Element> elements = new ArrayList<>(root.getAllElements());
        // From the inside out, so that each element finds its children already as text.
        Collections.reverse(elements);
        for (Element element : elements) {
            rewrite(element);
        }
        Markdown out = new Markdown();
        Html.fragment(root, out);
        return out.toString();
    }

    private void rewrite(Element element) throws IOException {
        switch (element.normalName()) {
            case "ac:structured-macro", "ac:macro" -> macro(element);
            case "ac:link" -> link(element);
            case "ri:user" -> {
                String name = names.of(
                        element.attr(element.attr("ri:account-id").isEmpty() ? "ri:userkey" : "ri:account-id"));
                element.text("@" + (name.isEmpty() ? "unknown" : name));
            }
            case "ri:page", "ri:blog-post" -> element.text(element.attr("ri:content-title"));
            case "ri:attachment" -> element.text(element.attr("ri:filename"));
            case "ri:space" -> element.text(element.attr("ri:space-key"));
            case "ac:image" ->
                element.prependText(" " + element.attr("ac:alt") + " ").appendText(" ");
            case "ac:emoticon" -> element.text(emoticon(element));
            case "time" -> element.text(element.hasText() ? element.text() : element.attr("datetime"));
            case "ac:task-list" -> element.tagName("ul");
            case "ac:task" -> element.tagName("li");
            case "ac:task-status" -> element.text(element.text().equals("complete") ? "[x] " : "[ ] ");
            case "ac:adf-extension" -> {
                // The fallback repeats the node's content.
                if (!childrenNamed(element, "ac:adf-fallback").isEmpty()) {
                    childrenNamed(element, "ac:adf-node").forEach(Element::remove);
                }
                element.tagName("div");
            }
            case "ac:layout", "ac:layout-section", "ac:layout-cell", "ac:rich-text-body", "ac:caption" ->
                element.tagName("div");
            default -> {}
        }
    }

    /** A tick or a cross is often all that a table's cell says. */
    private static String emoticon(Element element) {
        String fallback = ESCAPE.matcher(element.attr("ac:emoji-fallback"))
                .replaceAll(
                        unit -> Matcher.quoteReplacement(String.valueOf((char) Integer.parseInt(unit.group(1), 16))));
        String name = element.attr("ac:name");
        boolean isSign = !fallback.isEmpty() && !fallback.startsWith(":");
        return isSign
                ? fallback
                : EMOTICONS.getOrDefault(name, fallback.isEmpty() && !name.isEmpty() ? ":" + name + ":" : fallback);
    }

    private static void macro(Element macro) {
        String name = macro.attr("ac:name");
        Map<String, String> parameters = new HashMap<>();
        for (Element parameter : childrenNamed(macro, "ac:parameter")) {
            parameters.put(parameter.attr("ac:name"), parameter.text());
            parameter.remove();
        }
        childrenNamed(macro, "ac:plain-text-body")
                .forEach(body ->
                        body.tagName("pre").attr("class", "language-" + parameters.getOrDefault("language", "")));
        String shown = SHOWN_PARAMETER.get(name);
        if (shown != null) {
            macro.text(" " + parameters.getOrDefault(shown, "") + " ");
        } else if (name.equals("include") || name.equals("excerpt-include")) {
            macro.tagName("p").text("Includes the page " + parameters.getOrDefault("", ""));
        } else if (name.equals("view-file") || name.equals("viewpdf")) {
            macro.text(" " + parameters.getOrDefault("name", "") + " ");
        } else if (!CODE_MACROS.contains(name) && parameters.containsKey("title")) {
            macro.prependElement("p").text(parameters.get("title"));
        }
    }

    /** A link's own words, or else the name of what it leads to. */
    private static void link(Element link) {
        link.children().stream()
                .filter(child -> child.normalName().endsWith("link-body") && child.hasText())
                .findFirst()
                .ifPresent(body -> link.text(body.text()));
    }

    private static List<Element> childrenNamed(Element parent, String name) {
        return parent.children().stream().filter(child -> child.nameIs(name)).toList();
    }
}
