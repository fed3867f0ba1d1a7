package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads PowerPoint's XML: text, tables, diagrams, the labels of charts, and notes. */
final class PptxReader {
    private static final Set<String> TITLES = Set.of("title", "ctrTitle");
    private static final Set<String> FURNITURE = Set.of("sldNum", "dt", "ftr", "hdr", "sldImg");

    private PptxReader() {}

    static Content read(Archive archive, String main) throws IOException {
        Map<String, String> parts = archive.partsById(main);
        Slides slides = new Slides();
        for (Xml entry : archive.tree(main).at("sldIdLst").all("sldId")) {
            String part = parts.getOrDefault(entry.attribute("r:id"), "");
            Xml shapes = archive.tree(part).at("cSld", "spTree");
            List<String> labels = labels(archive, part);
            slides.add(
                    textOf(shapes, TITLES::contains),
                    out -> {
                        write(shapes, out);
                        labels.forEach(label -> out.item(0, Markdown.BULLET, label));
                    },
                    textOf(archive.tree(archive.related(part, "notesSlide")), role -> !FURNITURE.contains(role)));
        }
        return slides.finish();
    }

    private static List<String> labels(Archive archive, String slide) throws IOException {
        Set<String> labels = new LinkedHashSet<>();
        for (Archive.Relation relation : archive.relations(slide)) {
            if (relation.kind().equals("diagramData") || relation.kind().equals("chart")) {
                Xml drawing = archive.tree(relation.part());
                drawing.all("p").forEach(paragraph -> labels.add(textOf(paragraph)));
                drawing.all("strCache").forEach(names -> names.all("v").forEach(name -> labels.add(name.text())));
            }
        }
        return List.copyOf(labels);
    }

    private static void write(Xml shape, Markdown out) {
        if (shape.is("sp")) {
            if (!TITLES.contains(roleOf(shape)) && !FURNITURE.contains(roleOf(shape))) {
                paragraphs(shape, out);
            }
        } else if (shape.is("tbl")) {
            out.table(shape.all("tr").stream()
                    .map(row -> row.all("tc").stream().map(PptxReader::linesOf).toList())
                    .toList());
        } else if (!shape.is("Fallback")) {
            shape.children().forEach(child -> write(child, out));
        }
    }

    /** A body's paragraphs have bullets unless they say otherwise, and a text box's only if they say so. */
    private static void paragraphs(Xml shape, Markdown out) {
        boolean isBody = shape.at("nvSpPr", "nvPr", "ph").exists()
                && Set.of("", "body", "obj").contains(roleOf(shape));
        ListNumbering counters = new ListNumbering();
        for (Xml paragraph : shape.at("txBody").all("p")) {
            Xml style = paragraph.at("pPr");
            int depth = style.number("lvl", 0);
            if (style.at("buAutoNum").exists()) {
                out.item(
                        depth, counters.next("", depth, style.at("buAutoNum").number("startAt", 1)), textOf(paragraph));
            } else if (style.at("buChar").exists()
                    || (isBody && !style.at("buNone").exists())) {
                out.item(depth, Markdown.BULLET, textOf(paragraph));
            } else {
                out.endList().paragraph(textOf(paragraph));
            }
        }
        out.endList();
    }

    private static String roleOf(Xml shape) {
        return shape.at("nvSpPr", "nvPr", "ph").attribute("type");
    }

    private static String textOf(Xml shapes, Predicate<String> role) {
        return shapes.all("sp").stream()
                .filter(shape -> role.test(roleOf(shape)))
                .map(PptxReader::linesOf)
                .collect(Collectors.joining("\n"));
    }

    private static String linesOf(Xml shape) {
        return shape.all("p").stream().map(PptxReader::textOf).collect(Collectors.joining("\n"));
    }

    private static String textOf(Xml paragraph) {
        return paragraph.children().stream()
                .map(run -> run.is("br") ? "\n" : run.at("t").text())
                .collect(Collectors.joining());
    }
}
