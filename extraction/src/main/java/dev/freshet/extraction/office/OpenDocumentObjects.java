package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the charts and formulas that an OpenDocument file holds as documents of their own. Others are named. */
final class OpenDocumentObjects {
    private static final int MAX_REPEATS = 64;

    private final Archive archive;
    private final Parts parts;
    /** In a spreadsheet, a chart's values are in the cells. */
    private boolean withValues = true;

    OpenDocumentObjects(Archive archive, Parts parts) {
        this.archive = archive;
        this.parts = parts;
    }

    void omitValues() {
        withValues = false;
    }

    void write(Xml reference, Markdown out) throws IOException {
        String folder = Archive.resolve("", reference.attribute("href"));
        Xml object = folder.isEmpty() ? Xml.NONE : archive.tree(folder + "/content.xml");
        Xml chart = object.at("body", "chart", "chart");
        if (chart.exists()) {
            List<String> labels = new ArrayList<>(List.of(textOf(chart.at("subtitle")), textOf(chart.at("footer"))));
            chart.at("plot-area").all("title").forEach(axis -> labels.add(textOf(axis)));
            new Chart(textOf(chart.at("title")), labels, withValues ? rowsOf(chart.at("table")) : List.of()).write(out);
        } else if (object.is("math") && !object.textOfAll("annotation").isBlank()) {
            out.paragraph(object.textOfAll("annotation"));
        } else {
            parts.unread(Parts.OBJECTS);
        }
    }

    private List<List<String>> rowsOf(Xml table) {
        List<Xml> rows = table.all("table-row");
        if (rows.size() > Chart.MAX_POINTS + 1) {
            parts.unread("a chart's values");
            return List.of();
        }
        return rows.stream()
                .map(row -> row.all("table-cell").stream()
                        .flatMap(cell -> Collections.nCopies(
                                Math.min(MAX_REPEATS, cell.number("number-columns-repeated", 1)),
                                cell.attribute("value").equals("NaN") ? "" : textOf(cell))
                                .stream())
                        .toList())
                .toList();
    }

    private static String textOf(Xml element) {
        return element.all("p").stream().map(OpenDocumentObjects::charactersOf).collect(Collectors.joining(" "));
    }

    private static String charactersOf(Xml element) {
        return element.children().isEmpty() && element.exists()
                ? " "
                : element.characters()
                        + element.children().stream()
                                .map(OpenDocumentObjects::charactersOf)
                                .collect(Collectors.joining());
    }
}
