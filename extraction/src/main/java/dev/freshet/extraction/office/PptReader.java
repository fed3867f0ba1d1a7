package dev.freshet.extraction.office;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.common.usermodel.fonts.FontGroup;
import org.apache.poi.hslf.model.textproperties.CharFlagsTextProp;
import org.apache.poi.hslf.model.textproperties.TextPFException9;
import org.apache.poi.hslf.model.textproperties.TextProp;
import org.apache.poi.hslf.record.StyleTextProp9Atom;
import org.apache.poi.hslf.usermodel.HSLFGroupShape;
import org.apache.poi.hslf.usermodel.HSLFNotes;
import org.apache.poi.hslf.usermodel.HSLFObjectShape;
import org.apache.poi.hslf.usermodel.HSLFShape;
import org.apache.poi.hslf.usermodel.HSLFSlide;
import org.apache.poi.hslf.usermodel.HSLFSlideShow;
import org.apache.poi.hslf.usermodel.HSLFTable;
import org.apache.poi.hslf.usermodel.HSLFTableCell;
import org.apache.poi.hslf.usermodel.HSLFTextParagraph;
import org.apache.poi.hslf.usermodel.HSLFTextRun;
import org.apache.poi.hslf.usermodel.HSLFTextShape;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.sl.usermodel.AutoNumberingScheme;
import org.apache.poi.sl.usermodel.Placeholder;
import org.apache.poi.sl.usermodel.TextShape;
import org.jspecify.annotations.Nullable;

/** Reads a presentation of PowerPoint 97 to 2003. */
final class PptReader {
    private static final Set<Placeholder> FURNITURE =
            Set.of(Placeholder.SLIDE_NUMBER, Placeholder.DATETIME, Placeholder.FOOTER, Placeholder.HEADER);

    private PptReader() {}

    static Content read(DirectoryNode root, Parts parts) throws IOException {
        try (HSLFSlideShow show = new HSLFSlideShow(root)) {
            Slides slides = new Slides();
            for (HSLFSlide slide : show.getSlides()) {
                Markdown body = new Markdown();
                List<HSLFShape> shapes = new ArrayList<>(slide.getShapes());
                Optional<HSLFTextShape> title = shapes.stream()
                        .flatMap(shape ->
                                shape instanceof HSLFTextShape text && isTitle(text) ? Stream.of(text) : Stream.empty())
                        .findFirst();
                title.ifPresent(shapes::remove);
                shapes.forEach(shape -> write(shape, body, parts));
                slides.add(title.map(PptReader::textOf).orElse(""), body, notesOf(slide.getNotes()));
                if (!slide.getComments().isEmpty()) {
                    parts.unread(Parts.COMMENTS);
                }
            }
            return OfficeReader.describe(slides.finish(), show.getSlideShowImpl());
        }
    }

    private static boolean isTitle(HSLFTextShape shape) {
        return shape.getTextParagraphs().stream()
                .limit(1)
                .anyMatch(first -> TextShape.TextPlaceholder.isTitle(first.getRunType())
                        || shape.getPlaceholder() == Placeholder.TITLE);
    }

    private static void write(HSLFShape shape, Markdown out, Parts parts) {
        if (shape instanceof HSLFTable table) {
            gridOf(table).write(out);
        } else if (shape instanceof HSLFGroupShape group) {
            group.getShapes().forEach(member -> write(member, out, parts));
        } else if (shape instanceof HSLFObjectShape) {
            parts.unread(Parts.OBJECTS);
        } else if (shape instanceof HSLFTextShape text && !isFurniture(text)) {
            ListNumbering counters = new ListNumbering();
            for (HSLFTextParagraph paragraph : text.getTextParagraphs()) {
                TextPFException9 numbering = numberingOf(paragraph);
                AutoNumberingScheme scheme = numbering == null ? null : numbering.getAutoNumberScheme();
                int depth = paragraph.getIndentLevel();
                if (numbering != null && scheme != null && paragraph.isBullet()) {
                    int start = requireNonNullElse(numbering.getAutoNumberStartNumber(), (short) 1);
                    out.labelledItem(
                            depth,
                            DrawingText.label(counters, depth, scheme.name().replace("Right", "R"), start),
                            textOf(paragraph));
                } else if (paragraph.isBullet()) {
                    out.item(depth, Markdown.BULLET, textOf(paragraph));
                } else {
                    out.endList().paragraph(textOf(paragraph));
                }
            }
            out.endList();
        }
    }

    /** Bits 10 to 13 of its first run's flags choose among the shape's numberings. POI goes by the depth instead. */
    private static @Nullable TextPFException9 numberingOf(HSLFTextParagraph paragraph) {
        StyleTextProp9Atom numberings = paragraph.getStyleTextProp9Atom();
        if (numberings == null || paragraph.getTextRuns().isEmpty()) {
            return null;
        }
        TextProp flags = paragraph.getTextRuns().get(0).getCharacterStyle().findByName(CharFlagsTextProp.NAME);
        int index = flags == null ? 0 : (flags.getValue() >> 10) & 0xF;
        return index < numberings.getAutoNumberTypes().length ? numberings.getAutoNumberTypes()[index] : null;
    }

    /** POI gives no cell for a place that a merged one covers. */
    private static Grid gridOf(HSLFTable table) {
        Grid grid = new Grid();
        for (int row = 0; row < table.getNumberOfRows(); row++) {
            grid.row(false);
            for (int column = 0; column < table.getNumberOfColumns(); column++) {
                HSLFTableCell cell = table.getCell(row, column);
                if (cell != null) {
                    grid.cell(textOf(cell), cell.getGridSpan(), cell.getRowSpan());
                }
            }
        }
        return grid;
    }

    private static String textOf(HSLFTextShape shape) {
        return shape.getTextParagraphs().stream().map(PptReader::textOf).collect(Collectors.joining("\n"));
    }

    private static String textOf(HSLFTextParagraph paragraph) {
        Runs text = new Runs();
        for (HSLFTextRun run : paragraph.getTextRuns()) {
            Look look = new Look(
                    run.isStrikethrough(),
                    // A percentage, of which POI loses the sign.
                    Look.Script.ofRise((short) run.getSuperscript()),
                    requireNonNullElse(run.getFontFamily(FontGroup.LATIN), ""));
            String symbols = run.getFontFamily(FontGroup.SYMBOL);
            DrawingText.add(
                    run.getRawText().replace("\r", "").replace('\u000b', '\n'),
                    look,
                    requireNonNullElse(symbols, ""),
                    text);
        }
        return text.take();
    }

    private static String notesOf(@Nullable HSLFNotes notes) {
        return Stream.ofNullable(notes)
                .flatMap(page -> page.getShapes().stream())
                .map(shape -> shape instanceof HSLFTextShape text && !isFurniture(text) ? textOf(text) : "")
                .collect(Collectors.joining("\n"));
    }

    private static boolean isFurniture(HSLFTextShape shape) {
        Placeholder role = shape.getPlaceholder();
        // A field, such as the number of the page, is stored as a star.
        return (role != null && FURNITURE.contains(role)) || "*".equals(shape.getText());
    }
}
