package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads OpenDocument text, spreadsheets and presentations. */
final class OpenDocumentReader {
    private static final Set<String> WHOLE = Set.of("text", "presentation", "drawing", "table-row", "automatic-styles");

    private final OpenDocumentText text = new OpenDocumentText();
    private final OpenDocumentSheets sheets = new OpenDocumentSheets();
    private @Nullable Content content;

    private OpenDocumentReader() {}

    static Content read(Archive archive) throws IOException {
        if (!archive.tree("META-INF/manifest.xml").all("encryption-data").isEmpty()) {
            throw OfficeReader.encrypted();
        }
        OpenDocumentReader reader = new OpenDocumentReader();
        reader.text.learnStyles(archive.tree("styles.xml"));
        archive.scan("content.xml", WHOLE::contains, reader::visit);
        Xml meta = archive.tree("meta.xml").at("meta");
        return OfficeReader.describe(
                reader.content == null ? reader.sheets.finish() : reader.content,
                meta.at("title").text(),
                meta.at("initial-creator").text(),
                OfficeReader.timeOf(meta.at("creation-date")));
    }

    private void visit(Xml element) {
        switch (element.name()) {
            case "automatic-styles" -> text.learnStyles(element);
            case "text" -> content = document(element);
            case "presentation", "drawing" -> content = presentation(element);
            case "table" -> sheets.start(element.attribute("name"));
            case "table-row" -> sheets.row(element);
            default -> {}
        }
    }

    private Content document(Xml body) {
        StyledText out = new StyledText(new Markdown());
        text.write(body, out);
        return out.finish();
    }

    private Content presentation(Xml body) {
        Slides slides = new Slides();
        for (Xml page : body.all("page")) {
            Map<Boolean, List<Xml>> isTitle = page.children().stream()
                    .filter(shape -> !shape.is("notes")
                            && !Set.of("page-number", "footer", "header", "date-time")
                                    .contains(shape.attribute("class")))
                    .collect(Collectors.partitioningBy(
                            shape -> shape.attribute("class").equals("title")));
            slides.add(
                    isTitle.getOrDefault(true, List.of()).stream()
                            .map(OpenDocumentText::textOf)
                            .collect(Collectors.joining(" ")),
                    out -> isTitle.getOrDefault(false, List.of())
                            .forEach(shape -> text.write(shape, new StyledText(out))),
                    page.at("notes").all("frame").stream()
                            .filter(frame -> !frame.attribute("class").equals("page-number"))
                            .map(OpenDocumentText::textOf)
                            .collect(Collectors.joining("\n")));
        }
        return slides.finish();
    }
}
