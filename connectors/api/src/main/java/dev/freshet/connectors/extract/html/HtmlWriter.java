package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter.FilterResult;

/** Writes elements as Markdown. Emphasis is dropped: its marks would only split the phrases that people search for. */
final class HtmlWriter {
    private static final int MAX_DEPTH = 200;
    private static final Set<String> UNSEEN = names(
            "script style noscript template head title svg canvas iframe object select button datalist dialog rp rt");
    private static final Set<String> BLOCKS =
            names("address article aside blockquote body caption center dd details div"
                    + " dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav"
                    + " ol p pre section summary table tbody td tfoot th thead tr ul");
    private static final Set<String> CODE = names("code kbd samp tt");
    private static final Pattern INVISIBLE = Pattern.compile("(?i)display\\s*:\\s*none|visibility\\s*:\\s*hidden");
    private static final Pattern LANGUAGE = Pattern.compile("(?:language|lang|highlight)-([\\w+#-]+)");
    private static final Pattern PERMALINK = Pattern.compile("[¶#§🔗]");

    private final Markdown out;
    private final boolean keepsLinks;
    private final HtmlTables tables = new HtmlTables();
    /** The paragraph so far, as Markdown, but for its last stretch of plain text. */
    private final StringBuilder inline = new StringBuilder();

    private final StringBuilder plain = new StringBuilder();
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
                || (element.hasAttr("hidden") && !element.attr("hidden").equals("until-found"))
                || (element.hasAttr("style")
                        && INVISIBLE.matcher(element.attr("style")).find());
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
                plain.append(text.getWholeText().replace('\n', ' ').replace('\r', ' '));
            } else if (child instanceof Element element && !isUnseen(element)) {
                element(element, depth + 1);
            }
        }
    }

    private void element(Element element, int depth) {
        if (depth > MAX_DEPTH) {
            plain.append(element.text());
        } else if (!isBlock(element)) {
            phrase(element, depth);
        } else if (inCell) {
            plain.append(element.nameIs("li") && element.previousElementSibling() != null ? " • " : " ");
            children(element, depth);
            plain.append(' ');
        } else {
            endParagraph();
            block(element, depth);
            endParagraph();
        }
    }

    private void phrase(Element element, int depth) {
        String name = element.normalName();
        if (name.equals("br")) {
            plain.append('\n');
        } else if (name.equals("img")) {
            String description = element.attr("alt");
            plain.append(description.startsWith("[") ? " " : " " + description + " ");
        } else if (name.equals("input") && element.attr("type").equals("checkbox")) {
            plain.append(element.hasAttr("checked") ? "[x] " : "[ ] ");
        } else if (CODE.contains(name) && !hasBlocks(element)) {
            markup(element, Inline::code);
        } else if (name.equals("a") && keepsLinks && element.hasText() && !hasBlocks(element)) {
            markup(element, text -> Inline.link(text, element.absUrl("href")));
        } else if (!isPermalink(element)) {
            plain.append(name.equals("sup") && endsWithDigit() ? "^" : "");
            children(element, depth);
        }
    }

    private boolean endsWithDigit() {
        return !plain.isEmpty() && Character.isDigit(plain.charAt(plain.length() - 1));
    }

    private void markup(Element element, UnaryOperator<String> mark) {
        String text = textOf(element);
        plain.append(text.stripLeading().length() < text.length() ? " " : "");
        inline.append(Inline.escape(plain.toString())).append(mark.apply(text));
        plain.setLength(0);
        plain.append(text.stripTrailing().length() < text.length() ? " " : "");
    }

    private void block(Element element, int depth) {
        if (isHeading(element)) {
            out.heading(element.normalName().charAt(1) - '0', textOf(element));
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
        int number = HtmlTables.number(list.attr("start"), 1);
        for (Node child : list.childNodes()) {
            if (child instanceof TextNode text) {
                plain.append(text.text());
            } else if (child instanceof Element item && !isUnseen(item)) {
                if (item.nameIs("li")) {
                    endParagraph();
                    out.item(list.nameIs("ol") ? number++ + "." : Markdown.BULLET, () -> contents(item, depth + 1));
                } else {
                    element(item, depth + 1);
                }
            }
        }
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
        String taken = inline + Inline.escape(plain.toString());
        inline.setLength(0);
        plain.setLength(0);
        return taken;
    }

    /** With its white space as written. */
    private static String textOf(Element root) {
        StringBuilder text = new StringBuilder();
        root.filter((node, depth) -> {
            if (node instanceof TextNode part) {
                text.append(part.getWholeText());
            } else if (node instanceof Element element && depth > 0) {
                if (isUnseen(element) || isPermalink(element)) {
                    return FilterResult.SKIP_ENTIRELY;
                }
                boolean midLine = !text.isEmpty() && text.charAt(text.length() - 1) != '\n';
                text.append(element.nameIs("br") || (isBlock(element) && midLine) ? "\n" : "");
            }
            return FilterResult.CONTINUE;
        });
        return text.toString();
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
