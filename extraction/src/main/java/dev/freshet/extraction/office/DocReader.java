package dev.freshet.extraction.office;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.rtf.SymbolFields;
import dev.freshet.extraction.table.MeasuredTable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.poi.hwpf.HWPFDocument;
import org.apache.poi.hwpf.model.Ffn;
import org.apache.poi.hwpf.model.StyleDescription;
import org.apache.poi.hwpf.model.StyleSheet;
import org.apache.poi.hwpf.usermodel.CharacterRun;
import org.apache.poi.hwpf.usermodel.Notes;
import org.apache.poi.hwpf.usermodel.Paragraph;
import org.apache.poi.hwpf.usermodel.Range;
import org.apache.poi.hwpf.usermodel.Table;
import org.apache.poi.hwpf.usermodel.TableCell;
import org.apache.poi.hwpf.usermodel.TableRow;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.jspecify.annotations.Nullable;

/** Reads a document of Word 97 to 2003. */
final class DocReader {
    private static final char FIELD_START = 0x13;
    private static final char FIELD_RESULT = 0x14;
    private static final char FIELD_END = 0x15;

    private final HWPFDocument document;
    private final StyledText out = new StyledText(new Markdown());
    private final DocNumbering numbering;
    private final DocLooks looks;
    /** The instructions of the open fields, innermost first. They can span paragraphs. */
    private final Deque<Field> fields = new ArrayDeque<>();

    /** The numbers of the notes that are shown, by where their marks are. */
    private final Map<Integer, Integer> noteNumbers = new HashMap<>();

    private final Set<Integer> noteMarks = new HashSet<>();

    private static final class Field {
        final StringBuilder instruction = new StringBuilder();
        boolean inResult;
    }

    private DocReader(HWPFDocument document) {
        this.document = document;
        looks = new DocLooks(document);
        numbering = new DocNumbering(document.getListTables());
        for (Notes notes : List.of(document.getFootnotes(), document.getEndnotes())) {
            IntStream.range(0, notes.getNotesCount())
                    .map(notes::getNoteAnchorPosition)
                    .forEach(noteMarks::add);
        }
    }

    static Content read(DirectoryNode root, Parts parts) throws IOException {
        try (HWPFDocument document = new HWPFDocument(root)) {
            DocReader reader = new DocReader(document);
            reader.write(document.getRange());
            reader.write(document.getMainTextboxRange());
            reader.notes(document.getFootnotes(), document.getFootnoteRange());
            reader.notes(document.getEndnotes(), document.getEndnoteRange());
            parts.unreadIfWorded(
                    Parts.HEADERS,
                    Range.stripFields(document.getHeaderStoryRange().text()));
            parts.unreadIfWorded(
                    Parts.COMMENTS,
                    Range.stripFields(document.getCommentsRange().text()));
            if (root.hasEntryCaseInsensitive("ObjectPool")
                    && root.getEntryCaseInsensitive("ObjectPool") instanceof DirectoryNode pool
                    && !pool.isEmpty()) {
                parts.unread(Parts.OBJECTS);
            }
            Content content = reader.out.finish();
            if (content.text().isBlank() && document.getRange().text().matches("(?s).*[\1\10].*")) {
                parts.unread(Parts.PICTURES);
            }
            return OfficeReader.describe(content, document);
        }
    }

    private void write(Range range) {
        fields.clear();
        int count = range.getEndOffset() > range.getStartOffset() ? range.numParagraphs() : 0;
        int at = 0;
        while (at < count) {
            Paragraph paragraph = range.getParagraph(at);
            Table table = tableAt(paragraph, range);
            if (table == null) {
                String text = textOf(paragraph);
                out.paragraph(
                        text,
                        styleOf(paragraph),
                        paragraph.getLvl(),
                        paragraph.isInList() ? paragraph.getIlvl() : StyledText.NONE,
                        labelOf(paragraph, text));
            } else {
                table(table);
            }
            at += table == null ? 1 : Math.max(1, table.numParagraphs());
        }
    }

    private static @Nullable Table tableAt(Paragraph paragraph, Range range) {
        try {
            Table table = paragraph.isInTable() ? range.getTable(paragraph) : null;
            return table == null || table.numRows() == 0 ? null : table;
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            // Its cells are then read as paragraphs.
            return null;
        }
    }

    private void table(Table table) {
        MeasuredTable rows = new MeasuredTable();
        for (int i = 0; i < table.numRows(); i++) {
            TableRow row = table.getRow(i);
            rows.add(
                    IntStream.range(0, row.numCells())
                            .mapToObj(row::getCell)
                            .map(this::cellOf)
                            .toList(),
                    row.isTableHeader());
        }
        rows.writeTo(out);
    }

    private MeasuredTable.Cell cellOf(TableCell cell) {
        MeasuredTable.Merge merge = cell.isVerticallyMerged() && !cell.isFirstVerticallyMerged()
                ? MeasuredTable.Merge.ABOVE
                : cell.isMerged() && !cell.isFirstMerged() ? MeasuredTable.Merge.LEFT : MeasuredTable.Merge.NONE;
        return new MeasuredTable.Cell(linesOf(cell), cell.getLeftEdge() + cell.getWidth(), merge);
    }

    private void notes(Notes notes, Range all) {
        for (int i = 0; i < notes.getNotesCount(); i++) {
            Integer number = noteNumbers.get(notes.getNoteAnchorPosition(i));
            int start = all.getStartOffset() + notes.getNoteTextStartOffset(i);
            int end = Math.min(all.getEndOffset(), all.getStartOffset() + notes.getNoteTextEndOffset(i));
            if (number != null && start < end) {
                fields.clear();
                out.blocks()
                        .paragraph("[" + number + "] "
                                + linesOf(new Range(start, end, document)).strip());
            }
        }
    }

    private String linesOf(Range range) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < range.numParagraphs(); i++) {
            Paragraph paragraph = range.getParagraph(i);
            String text = textOf(paragraph);
            String label = labelOf(paragraph, text);
            boolean onlyNumber = paragraph.text().length() <= 1 && !label.equals(Markdown.BULLET);
            lines.append(onlyNumber ? label : StyledText.labelled(label, text)).append("\n\n");
        }
        return lines.toString();
    }

    /** A clause that is struck out keeps its number. One that is deleted or hidden has none. */
    private String labelOf(Paragraph paragraph, String text) {
        if (!paragraph.isInList()) {
            return "";
        }
        CharacterRun mark = paragraph.getCharacterRun(paragraph.numCharacterRuns() - 1);
        boolean gone = text.isBlank() && (mark.isMarkedDeleted() || mark.isVanished());
        return gone ? "" : numbering.next(paragraph.getIlfo(), paragraph.getIlvl());
    }

    private String styleOf(Paragraph paragraph) {
        StyleSheet styles = document.getStyleSheet();
        int index = paragraph.getStyleIndex();
        StyleDescription style = index < styles.numStyles() ? styles.getStyleDescription(index) : null;
        return style == null ? "" : requireNonNullElse(style.getName(), "");
    }

    private String textOf(Paragraph paragraph) {
        Runs text = new Runs();
        for (int i = 0; i < paragraph.numCharacterRuns(); i++) {
            CharacterRun run = paragraph.getCharacterRun(i);
            Look look = looks.of(run);
            if (run.isSymbol()) {
                Ffn font = run.getSymbolFont();
                text.add(
                        String.valueOf(run.getSymbolCharacter())
                                .repeat(run.text().length()),
                        look.inFont(font == null ? "" : font.getMainFontName()));
            } else {
                append(run, look, text);
            }
        }
        return text.take().stripTrailing();
    }

    private void append(CharacterRun run, Look look, Runs text) {
        String characters = run.text();
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < characters.length(); i++) {
            char c = characters.charAt(i);
            Field field = fields.peek();
            int offset = run.getStartOffset() + i;
            if (!noteMarks.isEmpty() && noteMarks.contains(offset) && !look.leftOut()) {
                noteNumbers.putIfAbsent(offset, noteNumbers.size() + 1);
                shown.append('[').append(noteNumbers.get(offset)).append(']');
            }
            if (c == FIELD_START) {
                fields.push(new Field());
            } else if (c == FIELD_RESULT && field != null) {
                field.inResult = true;
            } else if (c == FIELD_END && field != null) {
                if (!fields.pop().inResult) {
                    text.add(shown.toString(), look);
                    shown.setLength(0);
                    SymbolFields.add(field.instruction.toString(), look, text);
                }
            } else if (field != null && fields.stream().anyMatch(open -> !open.inResult)) {
                field.instruction.append(c);
            } else if (c >= ' ') {
                shown.append(c);
            } else {
                shown.append(
                        switch (c) {
                            case '\u000b', '\r' -> "\n";
                            case '\u001e' -> "-";
                            case '\t', '\f' -> String.valueOf(c);
                            case '\u0007' -> " ";
                            default -> "";
                        });
            }
        }
        text.add(shown.toString(), look);
    }
}
