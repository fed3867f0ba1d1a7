package dev.freshet.connectors.extract.html;

import static dev.freshet.connectors.extract.html.StyleSheet.value;

import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.connectors.extract.text.SymbolFonts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** Rewrites a page so that its markup alone says what its styles do: what is hidden, struck out, raised or numbered. */
final class Styling implements NodeFilter {
    private static final Pattern ZERO = Pattern.compile("0++(?:\\.0*+)?[a-z%]*+");
    private static final Pattern RELATIVE = Pattern.compile("|inherit|[\\d.]++(?:em|%)");
    private static final Pattern OFF_SCREEN = Pattern.compile("-(?:999|\\d{4,}+)[a-z]++");

    /** What an element hands down, and its children can undo. */
    private record Inherited(boolean invisible, boolean sizeless, boolean struck, String font) {}

    private final StyleSheet sheet;
    private final Counters counters = new Counters();
    private final Deque<Inherited> inherited = new ArrayDeque<>();

    private Styling(StyleSheet sheet) {
        this.sheet = sheet;
        inherited.push(new Inherited(false, false, false, ""));
    }

    static Element apply(Element root) {
        root.filter(new Styling(new StyleSheet(root.root())));
        return root;
    }

    @Override
    public FilterResult head(Node node, int depth) {
        Inherited outer = inherited.element();
        if (node instanceof TextNode text) {
            if (outer.invisible() || outer.sizeless() || outer.struck()) {
                text.text(text.isBlank() ? " " : "");
            } else if (!outer.font().isEmpty()) {
                text.text(SymbolFonts.decode(text.getWholeText(), outer.font()));
            }
        } else if (node instanceof Element element) {
            Map<String, String> style = styleOf(element);
            // A page that hides all of itself shows itself again by script.
            if (depth > 0 && hides(style)) {
                element.attr("hidden", "");
                return FilterResult.SKIP_ENTIRELY;
            }
            inherited.push(depth == 0 ? outer : inherit(outer, element, style));
            mark(element, style, depth);
        }
        return FilterResult.CONTINUE;
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element) {
            inherited.pop();
            counters.leave(depth);
        }
        return FilterResult.CONTINUE;
    }

    private Map<String, String> styleOf(Element element) {
        // The reader opens a tab with a click, so what a style sheet says of it is only how the page starts.
        boolean isTab = element.attr("role").equals("tabpanel");
        Map<String, String> style = isTab ? Map.of() : sheet.styleOf(element, false);
        return element.hasAttr("style")
                ? StyleSheet.overlay(style, StyleSheet.declarations(element.attr("style")))
                : style;
    }

    private static boolean hides(Map<String, String> style) {
        if (style.isEmpty()) {
            return false;
        }
        boolean fadesIn =
                style.containsKey("transition") || style.containsKey("animation") || style.containsKey("transform");
        boolean folded = value(style, "overflow").equals("hidden")
                && (isZero(value(style, "height")) || isZero(value(style, "max-height")));
        return value(style, "display").equals("none")
                || value(style, "mso-hide").equals("all")
                || ((folded || isZero(value(style, "opacity"))) && !fadesIn)
                || OFF_SCREEN.matcher(value(style, "left")).matches()
                || OFF_SCREEN.matcher(value(style, "text-indent")).matches();
    }

    private static Inherited inherit(Inherited outer, Element element, Map<String, String> style) {
        if (style.isEmpty() && !element.nameIs("font")) {
            return outer;
        }
        String visibility = value(style, "visibility");
        String size = value(style, "font-size");
        String fonts = style.containsKey("font-family") ? value(style, "font-family") : element.attr("face");
        return new Inherited(
                visibility.equals("hidden")
                        || visibility.equals("collapse")
                        || (outer.invisible() && !visibility.equals("visible")),
                isZero(size) || (outer.sizeless() && RELATIVE.matcher(size).matches()),
                outer.struck() || value(style, "text-decoration").contains("line-through"),
                fonts.isEmpty()
                        ? outer.font()
                        : fonts.split(",", 2)[0].replaceAll("[\"']", "").strip());
    }

    private void mark(Element element, Map<String, String> style, int depth) {
        String alignment = value(style, "vertical-align");
        if ((alignment.equals("super") || alignment.equals("sub")) && !HtmlWriter.isBlock(element)) {
            element.tagName(alignment.substring(0, 3));
        }
        if (element.nameIs("img") && inherited.element().invisible()) {
            element.attr("hidden", "");
        }
        String listStyle = value(style, "list-style-type");
        if (!listStyle.isEmpty()) {
            for (String word : listStyle.split(" ", -1)) {
                // Without its markers an ordered list is still in order, and the page often draws its own.
                if (word.equals("decimal") || (Numerals.named(word) != Numerals.DECIMAL && !word.equals("none"))) {
                    element.attr("type", word);
                }
            }
        }
        if (!style.isEmpty() || !sheet.isEmpty()) {
            Map<String, String> before = sheet.styleOf(element, true);
            counters.apply(style, depth);
            counters.apply(before, depth + 1);
            String label = counters.label(value(before, "content")).strip();
            if (!label.isEmpty() && element.closest("pre") == null) {
                element.attr(HtmlWriter.LABEL, label);
            }
        }
    }

    private static boolean isZero(String length) {
        return length.startsWith("0") && ZERO.matcher(length).matches();
    }
}
