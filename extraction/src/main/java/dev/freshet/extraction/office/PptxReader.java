package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads PowerPoint's XML: each slide's shapes, and its notes. */
final class PptxReader {
    private PptxReader() {}

    static Content read(Archive archive, String main, Parts parts) throws IOException {
        Map<String, String> partsById = archive.partsById(main);
        Slides slides = new Slides();
        for (Xml entry : archive.tree(main).at("sldIdLst").all("sldId")) {
            String part = partsById.getOrDefault(entry.attribute("r:id"), "");
            Xml shapes = archive.tree(part).at("cSld", "spTree");
            Markdown body = new Markdown();
            new Drawings(archive, part, parts).write(shapes, body);
            slides.add(
                    textOf(shapes, Drawings::isTitle),
                    body,
                    textOf(archive.tree(archive.related(part, "notesSlide")), shape -> !Drawings.isFurniture(shape)));
            parts.unreadIfWorded(
                    Parts.HEADERS, textOf(shapes, shape -> Set.of("ftr", "hdr").contains(Drawings.roleOf(shape))));
            if (archive.has(archive.related(part, "comments"))) {
                parts.unread(Parts.COMMENTS);
            }
        }
        return slides.finish();
    }

    private static String textOf(Xml shapes, Predicate<Xml> wanted) {
        return shapes.all("sp").stream()
                .filter(wanted)
                .map(DrawingText::linesOf)
                .collect(Collectors.joining("\n"));
    }
}
