package dev.freshet.extraction.office;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.hslf.usermodel.HSLFGroupShape;
import org.apache.poi.hslf.usermodel.HSLFNotes;
import org.apache.poi.hslf.usermodel.HSLFShape;
import org.apache.poi.hslf.usermodel.HSLFSlide;
import org.apache.poi.hslf.usermodel.HSLFSlideShow;
import org.apache.poi.hslf.usermodel.HSLFTable;
import org.apache.poi.hslf.usermodel.HSLFTextParagraph;
import org.apache.poi.hslf.usermodel.HSLFTextRun;
import org.apache.poi.hslf.usermodel.HSLFTextShape;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.sl.usermodel.Placeholder;
import org.jspecify.annotations.Nullable;

/** Reads a presentation of PowerPoint 97 to 2003. */
final class PptReader {
    private static final Set<Placeholder> FURNITURE =
            Set.of(Placeholder.SLIDE_NUMBER, Placeholder.DATETIME, Placeholder.FOOTER, Placeholder.HEADER);

    private PptReader() {}

    static Content read(DirectoryNode root) throws IOException {
        try (HSLFSlideShow show = new HSLFSlideShow(root)) {
            Slides slides = new Slides();
            for (HSLFSlide slide : show.getSlides()) {
                String title = requireNonNullElse(slide.getTitle(), "");
                slides.add(
                        title,
                        out -> slide.getShapes().forEach(shape -> write(shape, title, out)),
                        notesOf(slide.getNotes()));
            }
            return OfficeReader.describe(slides.finish(), show.getSlideShowImpl());
        }
    }

    private static void write(HSLFShape shape, String title, Markdown out) {
        if (shape instanceof HSLFTable table) {
            out.table(IntStream.range(0, table.getNumberOfRows())
                    .mapToObj(row -> cellsOf(table, row))
                    .toList());
        } else if (shape instanceof HSLFGroupShape group) {
            group.getShapes().forEach(member -> write(member, title, out));
        } else if (shape instanceof HSLFTextShape text && !isFurniture(text) && !title.equals(text.getText())) {
            for (HSLFTextParagraph paragraph : text.getTextParagraphs()) {
                String line = paragraph.getTextRuns().stream()
                        .map(HSLFTextRun::getRawText)
                        .collect(Collectors.joining());
                if (paragraph.isBullet()) {
                    out.item(paragraph.getIndentLevel(), Markdown.BULLET, line);
                } else {
                    out.endList().paragraph(line);
                }
            }
            out.endList();
        }
    }

    private static List<String> cellsOf(HSLFTable table, int row) {
        return IntStream.range(0, table.getNumberOfColumns())
                .mapToObj(column -> Optional.ofNullable(table.getCell(row, column))
                        .map(HSLFTextShape::getText)
                        .orElse(""))
                .toList();
    }

    private static String notesOf(@Nullable HSLFNotes notes) {
        return Stream.ofNullable(notes)
                .flatMap(page -> page.getShapes().stream())
                .map(shape -> shape instanceof HSLFTextShape text && !isFurniture(text) ? text.getText() : "")
                .collect(Collectors.joining("\n"));
    }

    private static boolean isFurniture(HSLFTextShape shape) {
        Placeholder role = shape.getPlaceholder();
        // A field, such as the number of the page, is stored as a star.
        return (role != null && FURNITURE.contains(role)) || "*".equals(shape.getText());
    }
}
