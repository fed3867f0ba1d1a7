package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes the shapes, tables, charts and SmartArt that one part of an Office file holds or refers to. */
final class Drawings {
    private static final Set<String> TITLES = Set.of("title", "ctrTitle");
    private static final Set<String> FURNITURE = Set.of("sldNum", "dt", "ftr", "hdr", "sldImg");

    private final Archive archive;
    private final Parts parts;
    private final Map<String, String> partsById;
    /** In a workbook, a chart's values are in the cells. */
    private final boolean withValues;

    Drawings(Archive archive, String part, Parts parts) throws IOException {
        this.archive = archive;
        this.parts = parts;
        partsById = archive.partsById(part);
        withValues = !part.startsWith("xl/");
    }

    /** The fallback repeats the choice for older programs, often as a picture. */
    static Xml choiceOf(Xml alternatives) {
        return alternatives.at("Choice").exists() ? alternatives.at("Choice") : alternatives.at("Fallback");
    }

    static String roleOf(Xml shape) {
        return shape.at("nvSpPr", "nvPr", "ph").attribute("type");
    }

    static boolean isTitle(Xml shape) {
        return TITLES.contains(roleOf(shape));
    }

    static boolean isFurniture(Xml shape) {
        return FURNITURE.contains(roleOf(shape));
    }

    static boolean isHidden(Xml shape) {
        return shape.children().stream()
                .anyMatch(properties -> properties.at("cNvPr").flag("hidden"));
    }

    String partOf(String id) {
        return partsById.getOrDefault(id, "");
    }

    /** All but a slide's title and what every slide repeats. */
    void write(Xml shape, Markdown out) throws IOException {
        if (isHidden(shape)) {
            return;
        }
        switch (shape.name()) {
            case "sp" -> {
                if (!isTitle(shape) && !isFurniture(shape)) {
                    boolean isBody = shape.at("nvSpPr", "nvPr", "ph").exists()
                            && Set.of("", "body", "obj").contains(roleOf(shape));
                    DrawingText.write(shape.at("txBody"), isBody, out);
                }
            }
            case "tbl" -> DrawingText.gridOf(shape).write(out);
            case "chart", "relIds", "oleObj" -> figure(shape, out);
            case "AlternateContent" -> write(choiceOf(shape), out);
            default -> {
                for (Xml child : shape.children()) {
                    write(child, out);
                }
            }
        }
    }

    /** @param reference to a chart, a diagram or an object of another program */
    void figure(Xml reference, Markdown out) throws IOException {
        String part = partOf(reference.attribute(reference.is("chart") ? "r:id" : "r:dm"));
        if (reference.is("chart") && archive.has(part)) {
            Chart.of(archive.tree(part), withValues, parts).write(out);
            for (Xml note :
                    archive.tree(archive.related(part, "chartUserShapes")).all("txBody")) {
                DrawingText.write(note, false, out);
            }
        } else if (reference.is("relIds") && archive.has(part)) {
            diagram(archive.tree(part), out);
        } else {
            parts.unread(Parts.OBJECTS);
        }
    }

    /** SmartArt is a tree of points, which is written as a list. */
    private static void diagram(Xml model, Markdown out) {
        Map<String, Xml> points = new LinkedHashMap<>();
        model.all("pt")
                .forEach(point -> points.put(point.attributes().getOrDefault("modelId", "#" + points.size()), point));
        Map<String, List<Xml>> links = model.all("cxn").stream()
                .filter(link -> Set.of("", "parOf").contains(link.attribute("type")))
                .sorted(Comparator.comparingInt(link -> link.number("srcOrd", 0)))
                .collect(Collectors.groupingBy(link -> link.attribute("srcId")));
        List<String> ids = points.entrySet().stream()
                .sorted(Comparator.comparing(
                        point -> !point.getValue().attribute("type").equals("doc")))
                .map(Map.Entry::getKey)
                .toList();
        ids.forEach(id -> point(id, 0, points, links, out));
        out.endList();
    }

    private static void point(
            String id, int depth, Map<String, Xml> unwritten, Map<String, List<Xml>> links, Markdown out) {
        Xml point = unwritten.remove(id);
        if (point != null) {
            String text = DrawingText.linesOf(point.at("t"));
            if (!text.isBlank()) {
                out.item(depth, Markdown.BULLET, text);
            }
            for (Xml link : links.getOrDefault(id, List.of())) {
                point(link.attribute("destId"), text.isBlank() ? depth : depth + 1, unwritten, links, out);
            }
        }
    }
}
