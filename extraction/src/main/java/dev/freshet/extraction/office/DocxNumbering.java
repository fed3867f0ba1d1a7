package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.extraction.archive.Xml;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Labels Word's numbered paragraphs. Lists with the same definition count on from each other, unless one restarts. */
final class DocxNumbering {
    /** @param depth {@link StyledText#NONE} for a paragraph that is in no list */
    record Item(int depth, String label) {
        static final Item NONE = new Item(StyledText.NONE, "");
    }

    /** @param styles the depth that each paragraph style stands for */
    private record Definition(
            String id,
            Map<Integer, ListNumbering.Level> levels,
            Map<String, Integer> styles,
            Map<Integer, Integer> restarts) {}

    private final ListNumbering counters = new ListNumbering();
    private final Map<String, Definition> lists = new HashMap<>();
    private final DocxStyles styles;

    DocxNumbering(Xml numbering, DocxStyles styles) {
        this.styles = styles;
        Map<String, Xml> definitions = numbering.allBy("abstractNum", "abstractNumId");
        Map<String, Xml> byListStyle = new HashMap<>();
        definitions.values().stream()
                .filter(definition -> definition.at("styleLink").exists())
                .forEach(
                        definition -> byListStyle.put(definition.at("styleLink").attribute("val"), definition));
        numbering.allBy("num", "numId").forEach((id, list) -> {
            Xml named = definitions.getOrDefault(list.at("abstractNumId").attribute("val"), Xml.NONE);
            lists.put(
                    id, define(byListStyle.getOrDefault(named.at("numStyleLink").attribute("val"), named), list));
        });
    }

    Item next(Xml paragraph) {
        Definition list = lists.get(styles.property(paragraph, "numPr", "numId").attribute("val"));
        if (list == null) {
            return Item.NONE;
        }
        int depth = paragraph.at("pPr", "numPr", "ilvl").number("val", StyledText.NONE);
        if (depth == StyledText.NONE) {
            depth = styles.chainOf(paragraph).stream()
                    .flatMap(style -> Stream.ofNullable(list.styles().get(style)))
                    .findFirst()
                    .orElse(styles.property(paragraph, "numPr", "ilvl").number("val", 0));
        }
        Integer restart = list.restarts().remove(depth);
        if (restart != null) {
            counters.restart(list.id(), depth, restart);
        }
        return new Item(
                depth,
                counters.next(
                        list.id(), depth, level -> list.levels().getOrDefault(level, ListNumbering.Level.BULLET)));
    }

    private static Definition define(Xml shared, Xml list) {
        Definition definition =
                new Definition(shared.attribute("abstractNumId"), new HashMap<>(), new HashMap<>(), new HashMap<>());
        for (Xml level : Stream.concat(shared.all("lvl").stream(), list.all("lvl").stream())
                .toList()) {
            definition.levels().put(level.number("ilvl", 0), levelOf(level));
            definition.styles().put(level.at("pStyle").attribute("val"), level.number("ilvl", 0));
        }
        for (Xml override : list.all("lvlOverride")) {
            Xml start =
                    override.at("startOverride").exists() ? override.at("startOverride") : override.at("lvl", "start");
            if (start.exists()) {
                definition.restarts().put(override.number("ilvl", 0), start.number("val", 1));
            }
        }
        return definition;
    }

    private static ListNumbering.Level levelOf(Xml level) {
        String format = level.all("numFmt").stream()
                .map(found -> found.attribute("val"))
                .findFirst()
                .orElse("");
        String usual = "%" + (level.number("ilvl", 0) + 1) + ".";
        return format.equals("bullet")
                ? ListNumbering.Level.BULLET
                : new ListNumbering.Level(
                        Numerals.named(format),
                        level.at("lvlText").attributes().getOrDefault("val", usual),
                        level.at("start").number("val", 1),
                        level.at("isLgl").isOn(),
                        level.at("lvlRestart").number("val", ListNumbering.LEVELS));
    }
}
