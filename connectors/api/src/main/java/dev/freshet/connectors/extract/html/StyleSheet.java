package dev.freshet.connectors.extract.html;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.select.Evaluator;
import org.jsoup.select.QueryParser;
import org.jsoup.select.Selector;

/** The rules of a page's own style sheets that change what it says, as they cascade on a desktop's screen. */
final class StyleSheet {
    private static final int SCREEN_PIXELS = 1280;
    private static final int MAX_SELECTOR_CHARS = 300;
    private static final String IMPORTANT = "!";
    private static final Set<String> PROPERTIES = Set.of(("display visibility opacity transition animation transform"
                    + " font-size font-family left text-indent height max-height overflow mso-hide text-decoration"
                    + " vertical-align list-style-type counter-reset counter-increment content")
            .split(" ", -1));
    private static final Map<String, String> ALIASES =
            Map.of("text-decoration-line", "text-decoration", "list-style", "list-style-type");
    private static final Pattern BEFORE = Pattern.compile("::?before$");
    /** States such as hover do not hold at rest, and jsoup's own additions are not CSS. */
    private static final Pattern UNKNOWN_PSEUDO =
            Pattern.compile(":(?!not\\(|root|empty|(?:first|last|only|nth)-[col])");

    private static final Pattern NESTED = Pattern.compile("\\[[^\\]]*+]|\\([^()]*+\\)");
    private static final Pattern SIMPLE = Pattern.compile("[#.:\\[]?[\\w-]++");
    private static final Pattern KEY = Pattern.compile("(?:^|[\\s>+~])([\\w-]*+)([#.][\\w-]++)?[^\\s>+~]*+$");
    private static final Pattern WIDTH =
            Pattern.compile("\\(\\s*+(min|max)-width\\s*+:\\s*+(\\d{1,5})[\\d.]*+(\\w*+)\\s*+\\)");

    private record Rule(Evaluator selector, boolean before, int specificity, int order, Map<String, String> style) {}

    /** By the id, class or name that an element must have, so that each is tried against a few. */
    private final Map<String, List<Rule>> rules = new HashMap<>();

    private int count;
    private int triesLeft = 2_000_000;

    StyleSheet(Element page) {
        for (Element style : page.getElementsByTag("style")) {
            if (isForScreen(style.attr("media"))) {
                parse(withoutComments(style.data()).replaceAll("<!--|-->|<!\\[CDATA\\[|]]>", ""));
            }
        }
    }

    boolean isEmpty() {
        return rules.isEmpty();
    }

    /** @param before whether to give the style of what CSS puts before the element, rather than its own */
    Map<String, String> styleOf(Element element, boolean before) {
        if (rules.isEmpty()) {
            return Map.of();
        }
        List<Rule> matching = new ArrayList<>();
        collect("", element, before, matching);
        collect(element.normalName(), element, before, matching);
        if (element.attributesSize() > 0) {
            collect("#" + element.id(), element, before, matching);
            element.classNames().forEach(name -> collect("." + name, element, before, matching));
        }
        matching.sort(Comparator.comparingInt(Rule::specificity).thenComparingInt(Rule::order));
        Map<String, String> style = Map.of();
        for (Rule rule : matching) {
            style = overlay(style, rule.style());
        }
        return style;
    }

    static Map<String, String> overlay(Map<String, String> weaker, Map<String, String> stronger) {
        if (weaker.isEmpty() || stronger.isEmpty()) {
            return weaker.isEmpty() ? stronger : weaker;
        }
        Map<String, String> style = new HashMap<>(weaker);
        stronger.forEach((property, value) -> style.merge(
                property, value, (old, next) -> old.endsWith(IMPORTANT) && !next.endsWith(IMPORTANT) ? old : next));
        return style;
    }

    /** Empty if it is not set. */
    static String value(Map<String, String> style, String property) {
        String value = style.getOrDefault(property, "");
        return value.endsWith(IMPORTANT) ? value.substring(0, value.length() - 1) : value;
    }

    static Map<String, String> declarations(String block) {
        Map<String, String> style = new HashMap<>();
        for (String declaration : block.split(";", -1)) {
            int colon = declaration.indexOf(':');
            String name = declaration.substring(0, Math.max(0, colon)).strip().toLowerCase(Locale.ROOT);
            String property = ALIASES.getOrDefault(name, name);
            if (PROPERTIES.contains(property)) {
                String written = declaration.substring(colon + 1);
                String value = property.equals("content") ? written : written.toLowerCase(Locale.ROOT);
                int mark = value.contains("important") ? value.lastIndexOf('!') : -1;
                style.put(
                        property,
                        mark < 0 ? value.strip() : value.substring(0, mark).strip() + IMPORTANT);
            }
        }
        return style;
    }

    private void collect(String key, Element element, boolean before, List<Rule> matching) {
        for (Rule rule : rules.getOrDefault(key.toLowerCase(Locale.ROOT), List.of())) {
            if (triesLeft == 0) {
                return;
            }
            triesLeft--;
            if (rule.before() == before && element.is(rule.selector())) {
                matching.add(rule);
            }
        }
    }

    private void parse(String css) {
        int start = 0;
        for (int i = 0; i < css.length(); i++) {
            char c = css.charAt(i);
            if (c == '{') {
                String head = css.substring(start, i).strip();
                if (!opensRules(head.toLowerCase(Locale.ROOT))) {
                    int end = endOfBlock(css, i);
                    if (!head.startsWith("@")) {
                        add(head, declarations(css.substring(i + 1, end)));
                    }
                    i = end;
                }
            }
            start = c == '{' || c == '}' || c == ';' ? i + 1 : start;
        }
    }

    private static boolean opensRules(String head) {
        return head.startsWith("@layer")
                || (head.startsWith("@supports") && !head.contains("not"))
                || (head.startsWith("@media") && isForScreen(head.substring("@media".length())));
    }

    private static int endOfBlock(String css, int open) {
        int depth = 0;
        for (int i = open; i < css.length(); i++) {
            depth += css.charAt(i) == '{' ? 1 : css.charAt(i) == '}' ? -1 : 0;
            if (depth == 0) {
                return i;
            }
        }
        return css.length();
    }

    private static boolean isForScreen(String media) {
        for (String query : media.toLowerCase(Locale.ROOT).split(",", -1)) {
            String unmet = WIDTH.matcher(query).replaceAll(limit -> {
                int pixels = Integer.parseInt(limit.group(2)) * (limit.group(3).endsWith("em") ? 16 : 1);
                return limit.group(1).equals("min") == (pixels <= SCREEN_PIXELS) ? "" : "unmet";
            });
            if (unmet.replaceAll("not print|only|screen|all|and", "").isBlank()) {
                return true;
            }
        }
        return false;
    }

    private void add(String selectors, Map<String, String> style) {
        int depth = 0;
        int start = 0;
        for (int i = 0; i <= selectors.length() && !style.isEmpty(); i++) {
            char c = i < selectors.length() ? selectors.charAt(i) : ',';
            depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
            if (c == ',' && depth == 0) {
                addOne(selectors.substring(start, i).strip(), style);
                start = i + 1;
            }
        }
    }

    private void addOne(String written, Map<String, String> style) {
        String selector = BEFORE.matcher(written).replaceFirst("");
        if (selector.isEmpty()
                || selector.length() > MAX_SELECTOR_CHARS
                || selector.contains("~=") // jsoup would take its value for a regular expression
                || UNKNOWN_PSEUDO.matcher(selector).find()) {
            return;
        }
        Matcher last = KEY.matcher(NESTED.matcher(selector).replaceAll("[]"));
        String key = !last.find() || selector.contains("\\") ? "" : last.group(last.group(2) == null ? 1 : 2);
        try {
            Rule rule = new Rule(
                    QueryParser.parse(selector), !selector.equals(written), specificity(selector), count++, style);
            rules.computeIfAbsent(key.toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                    .add(rule);
        } catch (Selector.SelectorParseException | IllegalArgumentException invalid) {
            // A browser ignores it too.
        }
    }

    private static int specificity(String selector) {
        return SIMPLE.matcher(selector.replace(":not(", " ").replaceAll("=[^\\]]*+", ""))
                .results()
                .mapToInt(part -> switch (part.group().charAt(0)) {
                    case '#' -> 1 << 20;
                    case '.', ':', '[' -> 1 << 10;
                    default -> 1;
                })
                .sum();
    }

    private static String withoutComments(String css) {
        StringBuilder out = new StringBuilder();
        int at = 0;
        for (int open = css.indexOf("/*"); open >= 0; open = css.indexOf("/*", at)) {
            out.append(css, at, open);
            int close = css.indexOf("*/", open + 2);
            at = close < 0 ? css.length() : close + 2;
        }
        return out.append(css, at, css.length()).toString();
    }
}
