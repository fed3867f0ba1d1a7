package dev.freshet.extraction.office;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.poi.hwpf.HWPFDocument;
import org.apache.poi.hwpf.model.ListLevel;
import org.apache.poi.hwpf.model.ListTables;
import org.apache.poi.hwpf.model.StyleDescription;
import org.apache.poi.hwpf.model.StyleSheet;
import org.apache.poi.hwpf.usermodel.CharacterRun;
import org.apache.poi.hwpf.usermodel.Paragraph;
import org.apache.poi.hwpf.usermodel.Range;
import org.apache.poi.poifs.filesystem.DirectoryNode;

/** Reads a document of Word 97 to 2003. */
final class DocReader {
    private static final char CELL_END = 7;
    private static final int BULLETED = 23;
    private static final int UNNUMBERED = 255;

    private final HWPFDocument document;
    private final StyledText out = new StyledText(new Markdown());
    private final ListNumbering counters = new ListNumbering();
    private final List<List<String>> rows = new ArrayList<>();
    private final List<String> cells = new ArrayList<>();
    private final StringBuilder cell = new StringBuilder();

    private DocReader(HWPFDocument document) {
        this.document = document;
    }

    static Content read(DirectoryNode root) throws IOException {
        try (HWPFDocument document = new HWPFDocument(root)) {
            DocReader reader = new DocReader(document);
            for (Range range : List.of(
                    document.getRange(),
                    document.getMainTextboxRange(),
                    document.getFootnoteRange(),
                    document.getEndnoteRange())) {
                for (int i = 0; range.getEndOffset() > range.getStartOffset() && i < range.numParagraphs(); i++) {
                    reader.paragraph(range.getParagraph(i));
                }
                reader.endTable();
            }
            return OfficeReader.describe(reader.out.finish(), document);
        }
    }

    private void paragraph(Paragraph paragraph) {
        if (!paragraph.isInTable()) {
            endTable();
            boolean listed = paragraph.isInList();
            out.paragraph(
                    textOf(paragraph),
                    styleOf(paragraph),
                    paragraph.getLvl(),
                    listed ? paragraph.getIlvl() : StyledText.NONE,
                    listed ? marker(paragraph) : "");
        } else if (paragraph.isTableRowEnd() && paragraph.getTableLevel() <= 1) {
            rows.add(List.copyOf(cells));
            cells.clear();
        } else {
            cell.append(textOf(paragraph)).append('\n');
            if (paragraph.text().indexOf(CELL_END) >= 0) {
                cells.add(cell.toString());
                cell.setLength(0);
            }
        }
    }

    private void endTable() {
        if (!rows.isEmpty()) {
            out.table(rows);
            rows.clear();
        }
    }

    private String marker(Paragraph paragraph) {
        ListTables lists = document.getListTables();
        try {
            int list = lists == null ? 0 : lists.getLfo(paragraph.getIlfo()).getLsid();
            ListLevel level = lists == null ? null : lists.getLevel(list, paragraph.getIlvl());
            return level == null || level.getNumberFormat() == BULLETED || level.getNumberFormat() == UNNUMBERED
                    ? Markdown.BULLET
                    : counters.next(String.valueOf(list), paragraph.getIlvl(), level.getStartAt());
        } catch (NoSuchElementException undefinedList) {
            return Markdown.BULLET;
        }
    }

    private String styleOf(Paragraph paragraph) {
        StyleSheet styles = document.getStyleSheet();
        int index = paragraph.getStyleIndex();
        StyleDescription style = index < styles.numStyles() ? styles.getStyleDescription(index) : null;
        return style == null ? "" : requireNonNullElse(style.getName(), "");
    }

    private static String textOf(Paragraph paragraph) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < paragraph.numCharacterRuns(); i++) {
            CharacterRun run = paragraph.getCharacterRun(i);
            text.append(run.isMarkedDeleted() || run.isVanished() ? "" : run.text());
        }
        return Range.stripFields(text.toString())
                .replace('\u000b', '\n')
                .replace('\u001e', '-')
                .replace("\u001f", "")
                .stripTrailing();
    }
}
