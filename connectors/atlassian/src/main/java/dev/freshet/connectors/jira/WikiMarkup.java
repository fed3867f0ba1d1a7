package dev.freshet.connectors.jira;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/** Turns the blocks of Jira's wiki markup, which is Data Center's rich text, into HTML elements. */
final class WikiMarkup {
    private static final int MAX_NESTING = 20;
    private static final Pattern MACRO =
            Pattern.compile("(?<![\\\\{])\\{(code|noformat|quote|panel)(?::([^}\\n]{0,500}))?}");
    private static final Pattern TITLE = Pattern.compile("(?:^|\\|)title=([^|]*)");
    private static final Pattern LANGUAGE = Pattern.compile("(?:^|\\|)(?:language=)?([\\w+#-]+)(?:\\||$)");
    private static final Pattern HEADING = Pattern.compile("(h[1-6]|bq)\\.\\s*(.*)");
    private static final Pattern ITEM = Pattern.compile("([*#]{1,20}|-)\\s+(.*)");
    /** A bar within a link or an image is not the end of a cell. */
    private static final Pattern CELL =
            Pattern.compile("(\\|\\|?)((?:\\[[^\\[\\]]*+]|![^!|\\s]++\\|[^!|]*+!|\\\\.|[^|])*+)");

    private final Element parent;
    private final List<Element> lists = new ArrayList<>();
    private @Nullable Element block;

    private WikiMarkup(Element parent) {
        this.parent = parent;
    }

    static void write(String markup, Element parent) {
        write(markup, parent, 0);
    }

    private static void write(String markup, Element parent, int depth) {
        Matcher macro = MACRO.matcher(markup);
        int at = 0;
        while (depth < MAX_NESTING && macro.find(at)) {
            markup.substring(at, macro.start()).lines().forEach(new WikiMarkup(parent)::line);
            String name = macro.group(1);
            String parameters = Objects.toString(macro.group(2), "");
            int close = markup.indexOf("{" + name + "}", macro.end());
            String body = markup.substring(macro.end(), close < 0 ? markup.length() : close);
            at = close < 0 ? markup.length() : close + name.length() + 2;
            parent.appendElement("p").appendText(firstGroup(TITLE, parameters));
            if (name.equals("code") || name.equals("noformat")) {
                parent.appendElement("pre")
                        .attr("class", "language-" + firstGroup(LANGUAGE, parameters))
                        .appendText(body);
            } else {
                write(body, parent.appendElement(name.equals("quote") ? "blockquote" : "div"), depth + 1);
            }
        }
        markup.substring(at).lines().forEach(new WikiMarkup(parent)::line);
    }

    private void line(String raw) {
        String line = raw.strip();
        Matcher heading = HEADING.matcher(line);
        Matcher item = ITEM.matcher(line);
        if (item.matches()) {
            block = item(item.group(1));
            WikiPhrases.write(item.group(2), block);
        } else if (line.isEmpty() || line.matches("-{4,}")) {
            endBlock();
        } else if (heading.matches()) {
            endBlock();
            WikiPhrases.write(
                    heading.group(2),
                    parent.appendElement(heading.group(1).equals("bq") ? "blockquote" : heading.group(1)));
        } else if (line.startsWith("|")) {
            row(line);
        } else {
            if (block == null || block.nameIs("table")) {
                block = parent.appendElement("p");
            } else {
                block.appendElement("br");
            }
            WikiPhrases.write(line, block);
        }
    }

    private void endBlock() {
        block = null;
        lists.clear();
    }

    private Element item(String marks) {
        String tag = marks.endsWith("#") ? "ol" : "ul";
        int depth = marks.length();
        boolean continues = lists.size() >= depth && lists.get(depth - 1).nameIs(tag);
        lists.subList(Math.min(lists.size(), continues ? depth : depth - 1), lists.size())
                .clear();
        while (lists.size() < depth) {
            Element outer = lists.isEmpty() ? parent : lists.get(lists.size() - 1);
            Element last = lists.isEmpty() ? null : outer.lastElementChild();
            lists.add((last == null ? outer : last).appendElement(tag));
        }
        return lists.get(depth - 1).appendElement("li");
    }

    private void row(String line) {
        if (block == null || !block.nameIs("table")) {
            lists.clear();
            block = parent.appendElement("table");
        }
        Element row = block.appendElement("tr");
        CELL.matcher(line)
                .results()
                .filter(cell -> cell.end() < line.length() || !cell.group(2).isEmpty())
                .forEach(cell -> WikiPhrases.write(
                        cell.group(2), row.appendElement(cell.group(1).length() == 2 ? "th" : "td")));
    }

    private static String firstGroup(Pattern pattern, String parameters) {
        return pattern.matcher(parameters)
                .results()
                .findFirst()
                .map(match -> match.group(1))
                .orElse("");
    }
}
