package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.extraction.archive.Xml;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The styles of an OpenDocument file. Each has a family, and inherits what it does not set. */
final class OpenDocumentStyles {
    private static final int MAX_CHAIN = 20;
    private static final String STRUCK = "struck";

    private final Map<String, Xml> styles = new HashMap<>();
    private final Map<String, Xml> lists = new HashMap<>();
    private final Map<String, String> fonts = new HashMap<>();
    private final Set<String> automatic = new HashSet<>();
    private final Map<String, Map<String, String>> resolved = new HashMap<>();
    private Xml outline = Xml.NONE;

    void learn(Xml sheet) {
        for (Xml style : sheet.all("style")) {
            styles.put(style.attribute("family") + "/" + style.attribute("name"), style);
            if (sheet.is("automatic-styles") && style.attribute("family").equals("paragraph")) {
                automatic.add(style.attribute("name"));
            }
        }
        lists.putAll(sheet.allBy("list-style", "name"));
        sheet.all("font-face").forEach(face -> fonts.put(face.attribute("name"), face.attribute("font-family")));
        sheet.all("outline-style").forEach(found -> outline = found);
        resolved.clear();
    }

    /** An automatic style stands for the named one that it is based on. */
    String nameOf(Xml paragraph) {
        String name = paragraph.attribute("style-name");
        return (automatic.contains(name) ? styleOf("paragraph", name).attribute("parent-style-name") : name)
                .replace("_20_", " ");
    }

    /** The list style that a paragraph's style names. An empty name turns a heading's number off. */
    Optional<String> listStyleOf(Xml paragraph) {
        return Optional.ofNullable(
                properties("paragraph", paragraph.attribute("style-name")).get("list-style-name"));
    }

    String outlineName() {
        return outline.attributes().getOrDefault("name", "Outline");
    }

    ListNumbering.Level levelOf(String listStyle, int depth) {
        for (Xml level : lists.getOrDefault(listStyle, listStyle.equals(outlineName()) ? outline : Xml.NONE)
                .children()) {
            if (level.number("level", 0) == depth + 1 && level.attributes().containsKey("num-format")) {
                String format = level.attribute("num-format");
                String numbers = IntStream.rangeClosed(
                                Math.max(1, depth + 2 - level.number("display-levels", 1)), depth + 1)
                        .mapToObj(shown -> "%" + shown)
                        .collect(Collectors.joining("."));
                String pattern = level.attribute("num-prefix") + numbers + level.attribute("num-suffix");
                return new ListNumbering.Level(
                        format.isEmpty() ? Numerals.NONE : Numerals.named(format),
                        level.attributes().getOrDefault("num-list-format", format.isEmpty() ? "" : pattern),
                        level.number("start-value", 1),
                        level.flag("is-legal"),
                        ListNumbering.LEVELS);
            }
        }
        return ListNumbering.Level.BULLET;
    }

    /** The text properties within an element of that style. */
    Map<String, String> within(Map<String, String> outer, String family, String name) {
        Map<String, String> own = properties(family, name);
        if (own.isEmpty() || outer.isEmpty()) {
            return own.isEmpty() ? outer : own;
        }
        Map<String, String> both = new HashMap<>(outer);
        both.putAll(own);
        return both;
    }

    Look lookOf(Map<String, String> properties) {
        if (properties.isEmpty()) {
            return Look.PLAIN;
        }
        String position = properties.getOrDefault("text-position", "0");
        String font = properties.getOrDefault("font-name", "");
        boolean lowered = position.startsWith("sub") || position.startsWith("-");
        return new Look(
                isHidden(properties) || "on".equals(properties.get(STRUCK)),
                Look.Script.ofRise(lowered ? -1 : position.startsWith("0") ? 0 : 1),
                (font.isEmpty() ? properties.getOrDefault("font-family", "") : fonts.getOrDefault(font, font))
                        .replace("'", ""));
    }

    static boolean isHidden(Map<String, String> properties) {
        return "none".equals(properties.get("display"));
    }

    /** Whether it is bold or shaded. */
    static boolean isMarked(Map<String, String> properties) {
        return "bold".equals(properties.get("font-weight"))
                || !Set.of("transparent", "#ffffff")
                        .contains(properties.getOrDefault("background-color", "transparent"));
    }

    private Map<String, String> properties(String family, String name) {
        return name.isEmpty()
                ? Map.of()
                : resolved.computeIfAbsent(family + "/" + name, unused -> resolve(family, name));
    }

    private Map<String, String> resolve(String family, String name) {
        Map<String, String> properties = new HashMap<>();
        Xml style = styleOf(family, name);
        for (int i = 0; i < MAX_CHAIN && style.exists(); i++) {
            style.at("text-properties").attributes().forEach(properties::putIfAbsent);
            // Either of two attributes may say it, and none in either turns it off.
            List<String> line = Stream.of("text-line-through-style", "text-line-through-type")
                    .map(style.at("text-properties")::attribute)
                    .filter(value -> !value.isEmpty())
                    .toList();
            if (!line.isEmpty()) {
                properties.putIfAbsent(STRUCK, line.contains("none") ? "off" : "on");
            }
            style.at("table-cell-properties").attributes().forEach(properties::putIfAbsent);
            if (style.attributes().containsKey("list-style-name")) {
                properties.putIfAbsent("list-style-name", style.attribute("list-style-name"));
            }
            style = styleOf(family, style.attribute("parent-style-name"));
        }
        properties
                .keySet()
                .retainAll(Set.of(
                        "display",
                        STRUCK,
                        "text-position",
                        "font-name",
                        "font-family",
                        "font-weight",
                        "background-color",
                        "list-style-name"));
        return properties;
    }

    private Xml styleOf(String family, String name) {
        return styles.getOrDefault(family + "/" + name, Xml.NONE);
    }
}
