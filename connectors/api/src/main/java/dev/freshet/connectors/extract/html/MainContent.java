package dev.freshet.connectors.extract.html;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;
import org.jsoup.select.NodeVisitor;

/** Finds what a page is about, and removes what every page of its site repeats. When in doubt, it keeps text. */
final class MainContent {
    private static final Set<String> ROLES = Set.of("navigation", "banner", "contentinfo", "search", "menu", "menubar");
    private static final Pattern NAMED_NAVIGATION = Pattern.compile(
            "(?i)(?:^|[\\s_-])(?:nav|navbar|navigation|navheader|navfooter|topnav|subnav|sidenav|menu|sidebar|sphinxsidebar"
                    + "|breadcrumbs?|toc|pagination|pager|related|share|social|header|masthead|skip)(?:$|[\\s_-])");
    private static final Pattern NAMED_FURNITURE = Pattern.compile(
            "(?i)(?:^|\\s)(?:(?:site|page)?[_-]?footer|navheader|navfooter|headerlink|mw-editsection|skip-link"
                    + "|cookie[_-]?(?:banner|consent|notice|bar))(?:$|\\s)");

    private static final class Weight {
        int chars;
        int linkChars;
        boolean hasTitle;
    }

    private final IdentityHashMap<Node, Weight> weights = new IdentityHashMap<>();

    private MainContent() {}

    /** Changes the page. */
    static Element of(Document page) {
        MainContent finder = new MainContent();
        finder.weigh(page.body());
        Element main = finder.mainOf(page.body());
        finder.prune(main);
        return main;
    }

    private void weigh(Element body) {
        body.traverse(new NodeVisitor() {
            @Override
            public void head(Node node, int depth) {}

            @Override
            public void tail(Node node, int depth) {
                if (node instanceof Element element && !HtmlWriter.isUnseen(element)) {
                    Weight weight = new Weight();
                    weight.hasTitle = element.nameIs("h1");
                    for (Node child : element.childNodes()) {
                        Weight part = weightOf(child);
                        weight.chars += child instanceof TextNode text
                                ? text.text().strip().length()
                                : part.chars;
                        weight.linkChars += part.linkChars;
                        weight.hasTitle |= part.hasTitle;
                    }
                    weight.linkChars = element.nameIs("a") && element.hasAttr("href") ? weight.chars : weight.linkChars;
                    weights.put(element, weight);
                }
            }
        });
    }

    private Weight weightOf(Node node) {
        Weight weight = weights.get(node);
        return weight == null ? new Weight() : weight;
    }

    private int prose(Element element) {
        return weightOf(element).chars - weightOf(element).linkChars;
    }

    private Element mainOf(Element body) {
        List<Element> marked = body.select("main, [role=main]").stream()
                .filter(element -> weightOf(element).chars > 0)
                .toList();
        if (!marked.isEmpty() && marked.stream().allMatch(element -> isWithin(element, marked.get(0)))) {
            return marked.get(0);
        }
        return body.select("article, #content, #main, #main-content").stream()
                .filter(element -> prose(element) > 0.8 * prose(body))
                .filter(element -> weightOf(element).hasTitle || !weightOf(body).hasTitle)
                .findFirst()
                .orElse(body);
    }

    private static boolean isWithin(Element element, Element outer) {
        return element.equals(outer) || element.parents().contains(outer);
    }

    private void prune(Element main) {
        List<Node> furniture = new ArrayList<>();
        main.filter((node, depth) -> {
            if (depth > 0 && node instanceof Element element && isFurniture(element, main)) {
                furniture.add(node);
                return NodeFilter.FilterResult.SKIP_ENTIRELY;
            }
            return NodeFilter.FilterResult.CONTINUE;
        });
        // Hiding is linear, where removing each of many siblings is not.
        furniture.forEach(node -> node.attr("hidden", ""));
    }

    private boolean isFurniture(Element element, Element main) {
        Weight weight = weightOf(element);
        if (element.nameIs("nav") || ROLES.contains(element.attr("role"))) {
            return !weight.hasTitle;
        }
        if (weight.hasTitle || prose(element) > 0.5 * prose(main)) {
            return false;
        }
        if (element.nameIs("header") || element.nameIs("footer")) {
            return main.nameIs("body") && element.closest("article, section, blockquote") == null;
        }
        if (element.attributesSize() == 0 && !element.nameIs("aside")) {
            return false;
        }
        // Generators make ids of headings, so a section about navigation must not be taken for it.
        boolean isSection = element.nameIs("section") || element.hasClass("section");
        String names = element.className() + " " + (isSection || HtmlWriter.isHeading(element) ? "" : element.id());
        boolean mostlyLinks = weight.linkChars > 0.5 * weight.chars;
        return NAMED_FURNITURE.matcher(names).find()
                || (mostlyLinks
                        && HtmlWriter.isBlock(element)
                        && !element.nameIs("tr")
                        && (element.nameIs("aside")
                                || NAMED_NAVIGATION.matcher(names).find()));
    }
}
