package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.connectors.extract.text.Runs;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** Writes elements as Markdown. Emphasis is dropped: its marks would only split the phrases that people search for. */
final class HtmlWriter {
    /** An attribute with the number that a style sheet puts before its element. */
    static final String LABEL = "data-freshet-label";

    private static final int MAX_DEPTH = 200;
    private static final Set<String> UNSEEN = names(
            "script style noscript template head title svg canvas iframe object select button datalist dialog rp rt"
                    + " s strike del");
    private static final Set<String> BLOCKS =
            names("address article aside blockquote body caption center dd details div"
                    + " dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav"
                    + " ol p pre section summary table tbody td tfoot th thead tr ul");
    private static final Set<String> CODE = names("code kbd samp tt");
    private static final Pattern LANGUAGE = Pattern.compile("(?:language|lang|highlight)-([\\w+#-]+)");
    private static final Pattern PERMALINK = Pattern.compile("[¶#§🔗]");

    private final Markdown out;
    private final boolean keepsLinks;
    private final HtmlTables tables = new HtmlTables();
    /** The paragraph so far, as Markdown, but for its last stretch of plain text. */
    private final StringBuilder inline = new StringBuilder();

    private final Runs plain = new Runs();
    private Look look = Look.PLAIN;
    /** A number that waits for the first words of its item. */
    private String label = "";

    private boolean inCell;

    HtmlWriter(Markdown out, boolean keepsLinks) {
        this.out = out;
        this.keepsLinks = keepsLinks;
    }

    void write(Element root) {
        children(root, 0);
        endParagraph();
    }

    static boolean isUnseen(Element element) {
        return UNSEEN.contains(element.normalName())
                || (element.hasAttr("hidden") && !element.attr("hidden").equals("until-found"));
    }

    static boolean isBlock(Element element) {
        return BLOCKS.contains(element.normalName());
    }

    static boolean isHeading(Element element) {
        String name = element.normalName();
        return name.length() == 2 && name.charAt(0) == 'h' && Character.isDigit(name.charAt(1));
    }

    private void children(Element parent, int depth) {
        for (Node child : parent.childNodes()) {
            if (child instanceof TextNode text) {
                words(text.getWholeText().replace('\n', ' ').replace('\r', ' '));
            } else if (child instanceof Element element && !isUnseen(element)) {
                element(element, depth + 1);
            }
        }
    }

    private void words(String text) {
        if (!label.isEmpty() && !text.isBlank()) {
            plain.add(takeLabel());
        }
        plain.add(text, look);
    }

    private String takeLabel() {
        String taken = label.isEmpty() ? "" : label + " ";
        label = "";
        return taken;
    }

    private void element(Element element, int depth) {
        label = element.hasAttr(LABEL) ? element.attr(LABEL) : label;
        if (depth > MAX_DEPTH) {
            plain.add(textOf(element));
        } else if (!isBlock(element)) {
            phrase(element, depth);
        } else if (inCell && element.nameIs("ol")) {
            list(element, depth);
        } else if (inCell) {
            plain.add(element.nameIs("li") && element.previousElementSibling() != null ? " • " : " ");
            children(element, depth);
            plain.add(" ");
        } else {
            endParagraph();
            block(element, depth);
            endParagraph();
        }
    }

    private void phrase(Element element, int depth) {
        String name = element.normalName();
        if (name.equals("br")) {
            plain.add("\n");
        } else if (name.equals("img")) {
            String description = element.attr("alt");
            plain.add(description.startsWith("[") ? " " : " " + description + " ");
        } else if (name.equals("input") && element.attr("type").equals("checkbox")) {
            plain.add(element.hasAttr("checked") ? "[x] " : "[ ] ");
        } else if (CODE.contains(name) && !hasBlocks(element)) {
            markup(element, Inline::code);
        } else if (name.equals("a") && keepsLinks && element.hasText() && !hasBlocks(element) && !isRaised(element)) {
            markup(element, text -> Inline.link(text, element.absUrl("href")));
        } else if (!isPermalink(element)) {
            Look outer = look;
            look = lookOf(element, outer);
            children(element, depth);
            look = outer;
        }
    }

    private static Look lookOf(Element element, Look outer) {
        return switch (element.normalName()) {
            case "sup" -> outer.with(Look.Script.SUPER);
            case "sub" -> outer.with(Look.Script.SUB);
            default -> outer;
        };
    }

    /** A footnote's mark is a link, but must not join the number before it. */
    private boolean isRaised(Element link) {
        Element inner = link.firstElementChild();
        return look.script() == Look.Script.SUPER
                || (inner != null && inner.nameIs("sup") && link.ownText().isEmpty());
    }

    private void markup(Element element, UnaryOperator<String> mark) {
        String text = textOf(element);
        plain.add(text.stripLeading().length() < text.length() ? " " : "");
        inline.append(Inline.escape(plain.add(takeLabel()).take())).append(mark.apply(text));
        plain.add(text.stripTrailing().length() < text.length() ? " " : "");
    }

    private void block(Element element, int depth) {
        if (isHeading(element)) {
            out.heading(element.normalName().charAt(1) - '0', takeLabel() + textOf(element));
            return;
        }
        switch (element.normalName()) {
            case "pre" -> out.code(languageOf(element), textOf(element).replace('\u00a0', ' '));
            case "blockquote" -> out.quote(() -> contents(element, depth));
            case "ul", "ol", "menu" -> list(element, depth);
            case "li" -> out.item(Markdown.BULLET, () -> contents(element, depth));
            case "table" -> table(element, depth);
            default -> children(element, depth);
        }
    }

    private void contents(Element element, int depth) {
        children(element, depth);
        endParagraph();
    }

    private void list(Element list, int depth) {
        int step = list.hasAttr("reversed") ? -1 : 1;
        int number = HtmlTables.number(list.attr("start"), step < 0 ? list.childrenSize() : 1);
        for (Node child : list.childNodes()) {
            if (child instanceof TextNode text) {
                words(text.text());
            } else if (child instanceof Element item && !isUnseen(item)) {
                if (item.nameIs("li")) {
                    number = HtmlTables.number(item.attr("value"), number);
                    item(item, markerOf(list, item, number), depth + 1);
                    number += step;
                } else {
                    element(item, depth + 1);
                }
            }
        }
    }

    private static String markerOf(Element list, Element item, int number) {
        Numerals numerals = Numerals.named((item.hasAttr("type") ? item : list).attr("type"));
        if (item.hasAttr(LABEL)) {
            return item.attr(LABEL);
        }
        return list.nameIs("ol") && numerals != Numerals.NONE ? numerals.format(number) + "." : Markdown.BULLET;
    }

    private void item(Element item, String marker, int depth) {
        if (inCell) {
            label = marker;
            plain.add(" ");
            children(item, depth);
            plain.add(" ");
        } else {
            endParagraph();
            label = Markdown.isMarker(marker) ? "" : marker;
            out.item(marker, () -> contents(item, depth));
        }
        label = "";
    }

    private void table(Element table, int depth) {
        if (HtmlTables.isLayout(table)) {
            children(table, depth);
            return;
        }
        tables.write(table, out, cell -> {
            inCell = true;
            children(cell, depth + 1);
            inCell = false;
            return Inline.oneLine(take());
        });
    }

    private void endParagraph() {
        out.inlineParagraph(take());
    }

    private String take() {
        String taken = inline + Inline.escape(plain.take());
        inline.setLength(0);
        return taken;
    }

    /** With its white space as written. */
    private static String textOf(Element root) {
        Runs text = new Runs();
        root.filter(new NodeFilter() {
            private final Deque<Look> looks = new ArrayDeque<>(List.of(Look.PLAIN));
            private boolean midLine;

            @Override
            public FilterResult head(Node node, int depth) {
                if (node instanceof TextNode part && !part.getWholeText().isEmpty()) {
                    text.add(part.getWholeText(), looks.element());
                    midLine = !part.getWholeText().endsWith("\n");
                } else if (node instanceof Element element && depth > 0) {
                    if (isUnseen(element) || isPermalink(element)) {
                        return FilterResult.SKIP_ENTIRELY;
                    }
                    if (element.nameIs("br") || (isBlock(element) && midLine)) {
                        text.add("\n");
                        midLine = false;
                    }
                    looks.push(lookOf(element, looks.element()));
                }
                return FilterResult.CONTINUE;
            }

            @Override
            public FilterResult tail(Node node, int depth) {
                if (node instanceof Element && depth > 0) {
                    looks.pop();
                }
                return FilterResult.CONTINUE;
            }
        });
        return text.take();
    }

    private static boolean isPermalink(Element element) {
        return element.nameIs("a")
                && element.attr("href").startsWith("#")
                && PERMALINK.matcher(element.ownText().strip()).matches();
    }

    private static boolean hasBlocks(Element element) {
        return element.stream().anyMatch(HtmlWriter::isBlock);
    }

    private static String languageOf(Element pre) {
        Element code = pre.firstElementChild();
        Matcher language = LANGUAGE.matcher(pre.className() + " " + (code == null ? "" : code.className()));
        return language.find() ? language.group(1) : "";
    }

    private static Set<String> names(String names) {
        return Set.of(names.split(" ", -1));
    }
}
