package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads OpenDocument text, spreadsheets and presentations. */
final class OpenDocumentReader {
    private static final Set<String> WHOLE =
            Set.of("text", "presentation", "drawing", "table-row", "shapes", "automatic-styles", "font-face-decls");
    private static final Set<String> FURNITURE = Set.of("page-number", "footer", "header", "date-time");

    private final OpenDocumentStyles styles = new OpenDocumentStyles();
    private final OpenDocumentObjects objects;
    private final OpenDocumentText text;
    private final OpenDocumentSheets sheets;
    private @Nullable Content content;

    private OpenDocumentReader(Archive archive, Parts parts) {
        objects = new OpenDocumentObjects(archive, parts);
        text = new OpenDocumentText(styles, objects, parts);
        sheets = new OpenDocumentSheets(styles, text);
    }

    static Content read(Archive archive, Parts parts) throws IOException {
        if (!archive.tree("META-INF/manifest.xml").all("encryption-data").isEmpty()) {
            throw OfficeReader.encrypted();
        }
        OpenDocumentReader reader = new OpenDocumentReader(archive, parts);
        Xml styles = archive.tree("styles.xml");
        reader.styles.learn(styles);
        for (String margin : List.of("header", "footer")) {
            for (Xml found : styles.at("master-styles").all(margin)) {
                // Every spreadsheet has one with its sheet's name and the word Page.
                parts.unreadIfWorded(
                        Parts.HEADERS, (found.textOfAll("p") + found.textOfAll("span")).replace("Page", ""));
            }
        }
        archive.scan("content.xml", WHOLE::contains, reader::visit);
        Xml meta = archive.tree("meta.xml").at("meta");
        return OfficeReader.describe(
                reader.content == null ? reader.sheets.finish() : reader.content,
                meta.at("title").text(),
                meta.at("initial-creator").text(),
                OfficeReader.timeOf(meta.at("creation-date")));
    }

    private void visit(Xml element) throws IOException {
        switch (element.name()) {
            case "automatic-styles", "font-face-decls" -> styles.learn(element);
            case "text" -> content = document(element);
            case "presentation", "drawing" -> content = presentation(element);
            case "spreadsheet" -> objects.omitValues();
            case "table" -> sheets.start(element.attribute("name"));
            case "table-column" -> sheets.column(element);
            case "shapes" -> sheets.shapes(element);
            case "table-row" -> sheets.row(element);
            default -> {}
        }
    }

    private Content document(Xml body) throws IOException {
        StyledText out = new StyledText(new Markdown());
        text.write(body, out);
        return out.finish();
    }

    private Content presentation(Xml body) throws IOException {
        Slides slides = new Slides();
        for (Xml page : body.all("page")) {
            StringBuilder title = new StringBuilder();
            StyledText shown = new StyledText(new Markdown());
            for (Xml shape : page.children()) {
                if (shape.attribute("class").equals("title")) {
                    title.append(text.textOf(shape, Map.of())).append(' ');
                } else if (!shape.is("notes") && !FURNITURE.contains(shape.attribute("class"))) {
                    text.write(shape, shown);
                    shown.blocks();
                }
            }
            slides.add(
                    title.toString(),
                    shown.blocks(),
                    page.at("notes").all("frame").stream()
                            .filter(frame -> !FURNITURE.contains(frame.attribute("class")))
                            .map(frame -> text.textOf(frame, Map.of()))
                            .collect(Collectors.joining("\n")));
        }
        return slides.finish();
    }
}
