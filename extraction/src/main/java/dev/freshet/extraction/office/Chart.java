package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.table.CellFormats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a chart shows, in any format.
 *
 * @param labels the titles of its axes, and other text on it
 * @param rows a header of the series' names, then a row for each category. None where the cells are indexed anyway.
 */
record Chart(String title, List<String> labels, List<List<String>> rows) {
    /** A chart of more points shows a curve, in which nobody reads values. */
    static final int MAX_POINTS = 2000;

    private static final int MAX_SERIES = 255;

    /** Reads the values that Office stores with a chart, for when its workbook is not at hand. */
    static Chart of(Xml space, boolean withValues, Parts parts) {
        Xml chart = space.at("chart");
        CellFormats formats = new CellFormats(space.at("date1904").isOn());
        List<String> labels = new ArrayList<>();
        chart.at("plotArea").all("title").forEach(axis -> labels.add(textOf(axis.at("tx"))));
        chart.all("dLbl").forEach(label -> labels.add(textOf(label.at("tx")).replaceAll("\\[[A-Z ]++]", "")));
        List<Xml> series = Stream.concat(chart.all("ser").stream(), chart.all("series").stream())
                .limit(MAX_SERIES)
                .toList();
        Map<String, Xml> data = space.at("chartData").allBy("data", "id");
        List<String> header = new ArrayList<>(List.of(""));
        Map<String, List<String>> rows = new LinkedHashMap<>();
        Map<Integer, String> shared = Map.of();
        for (Xml one : series) {
            String name = textOf(one.at("tx"));
            if (!withValues) {
                labels.add(name);
                continue;
            }
            Xml own = data.getOrDefault(one.at("dataId").attribute("val"), one);
            Xml names = first(own, "cat", "xVal", "strDim");
            shared = names.exists() ? points(names, formats) : shared;
            Map<Integer, String> categories = shared;
            NavigableMap<Integer, String> values = points(first(own, "val", "yVal", "numDim"), formats);
            header.add(name.isEmpty() ? "Value" : name);
            if (values.size() > MAX_POINTS || values.isEmpty()) {
                parts.unread("a chart's values");
                labels.add(name);
                continue;
            }
            values.forEach((index, value) -> {
                String category = categories.getOrDefault(index, "");
                // Series share a row where they share a category. Those of a scatter chart need not.
                List<String> row =
                        rows.computeIfAbsent(index + " " + category, unused -> new ArrayList<>(List.of(category)));
                row.addAll(Collections.nCopies(header.size() - 1 - row.size(), ""));
                row.add(value);
            });
        }
        return new Chart(
                textOf(chart.at("title", "tx")),
                labels,
                rows.isEmpty()
                        ? List.of()
                        : Stream.concat(Stream.of(header), rows.values().stream())
                                .toList());
    }

    void write(Markdown out) {
        String shown = Stream.concat(Stream.of(title), labels.stream())
                .map(Inline::oneLine)
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining("; "));
        out.endList().paragraph(shown.isEmpty() ? "" : "Chart: " + shown).table(rows);
    }

    private static Xml first(Xml parent, String... names) {
        return Stream.of(names).map(parent::at).filter(Xml::exists).findFirst().orElse(Xml.NONE);
    }

    private static String textOf(Xml text) {
        return text.at("rich").exists()
                ? DrawingText.linesOf(text)
                : text.all("v").stream().map(Xml::text).collect(Collectors.joining(" "));
    }

    /** Categories may have levels, of which each outer one holds until its next name. */
    private static NavigableMap<Integer, String> points(Xml source, CellFormats formats) {
        List<Xml> levels = source.all("lvl").isEmpty() ? List.of(source) : source.all("lvl");
        boolean numeric = source.is("numDim")
                || source.at("numRef").exists()
                || source.at("numLit").exists();
        NavigableMap<Integer, String> points = new TreeMap<>();
        for (Xml level : levels.subList(0, Math.min(levels.size(), Grid.MAX_HEADER_ROWS))) {
            String format = level.attribute("formatCode") + level.textOfAll("formatCode");
            NavigableMap<Integer, String> own = new TreeMap<>();
            for (Xml point : level.all("pt")) {
                String value = point.at("v").exists() ? point.at("v").text() : point.text();
                own.put(
                        point.number("idx", own.size()),
                        numeric
                                ? formats.show(value, CellFormats.CUSTOM, format.isEmpty() ? "General" : format)
                                : value);
            }
            if (points.isEmpty()) {
                points.putAll(own);
            } else {
                points.replaceAll((index, inner) -> Optional.ofNullable(own.floorEntry(index))
                        .map(outer -> outer.getValue() + " " + inner)
                        .orElse(inner));
            }
        }
        return points;
    }
}
