package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.table.Area;
import dev.freshet.extraction.table.CellFormats;
import dev.freshet.extraction.table.CellStyle;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.hssf.record.CommonObjectDataSubRecord;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.EmbeddedObjectRefSubRecord;
import org.apache.poi.hssf.record.NoteRecord;
import org.apache.poi.hssf.record.ObjRecord;
import org.apache.poi.hssf.record.RecordBase;
import org.apache.poi.hssf.record.TextObjectRecord;
import org.apache.poi.hssf.record.chart.SeriesTextRecord;
import org.apache.poi.hssf.usermodel.HSSFCell;
import org.apache.poi.hssf.usermodel.HSSFCellStyle;
import org.apache.poi.hssf.usermodel.HSSFFont;
import org.apache.poi.hssf.usermodel.HSSFRichTextString;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.hssf.util.HSSFColor;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FillPatternType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.jspecify.annotations.Nullable;

/** Reads a workbook of Excel 97 to 2003. */
final class XlsReader {
    private final HSSFWorkbook workbook;
    private final CellFormats formats;
    private final Parts parts;
    private final Map<Short, CellStyle> styles = new HashMap<>();

    private XlsReader(HSSFWorkbook workbook, Parts parts) {
        this.workbook = workbook;
        this.parts = parts;
        formats = new CellFormats(workbook.getInternalWorkbook().isUsing1904DateWindowing());
    }

    static Content read(DirectoryNode root, Parts parts) throws IOException {
        try (HSSFWorkbook workbook = new HSSFWorkbook(root, true)) {
            XlsReader reader = new XlsReader(workbook, parts);
            Markdown out = new Markdown();
            for (int i = 0; i < workbook.getNumberOfSheets(); i++) {
                reader.sheetOf(workbook.getSheetAt(i)).write(workbook.getSheetName(i), out);
            }
            return OfficeReader.describe(new Content(out.toString()).type(CsvReader.TYPE), workbook);
        }
    }

    private Sheet sheetOf(HSSFSheet source) {
        Sheet sheet = new Sheet();
        source.forEach(row -> row.forEach(cell -> {
            HSSFCellStyle stored = ((HSSFCell) cell).getCellStyle();
            CellStyle style = styles.computeIfAbsent(stored.getIndex(), unused -> styleOf(stored));
            sheet.set(cell.getRowIndex(), cell.getColumnIndex(), valueOf(cell, style), style.marked());
        }));
        source.getMergedRegions()
                .forEach(merged -> sheet.merge(new Area(
                        merged.getFirstRow(), merged.getLastRow(), merged.getFirstColumn(), merged.getLastColumn())));
        for (var margin : List.of(source.getHeader(), source.getFooter())) {
            XlsxReader.nameHeader(margin.getLeft() + margin.getCenter() + margin.getRight(), parts);
        }
        drawings(source.getSheet().getRecords(), sheet);
        return sheet;
    }

    /** From the records, because POI's model of shapes fails on a sheet that has a chart. A text follows its object. */
    private void drawings(List<RecordBase> records, Sheet sheet) {
        Map<Integer, String> notes = new HashMap<>();
        List<String> chartTexts = new ArrayList<>();
        CommonObjectDataSubRecord object = new CommonObjectDataSubRecord();
        for (RecordBase record : records) {
            if (record instanceof ObjRecord next
                    && !next.getSubRecords().isEmpty()
                    && next.getSubRecords().get(0) instanceof CommonObjectDataSubRecord common) {
                object = common;
                if (next.getSubRecords().stream().anyMatch(EmbeddedObjectRefSubRecord.class::isInstance)) {
                    parts.unread(Parts.OBJECTS);
                }
            } else if (record instanceof TextObjectRecord text) {
                String shown = textOf(text.getStr(), CellStyle.PLAIN);
                if (object.getObjectType() == CommonObjectDataSubRecord.OBJECT_TYPE_COMMENT) {
                    notes.put(object.getObjectId(), shown);
                } else {
                    sheet.drawings().paragraph(shown);
                }
            } else if (record instanceof NoteRecord note) {
                sheet.note(note.getRow(), note.getColumn(), notes.getOrDefault(note.getShapeId(), ""));
            } else if (record instanceof SeriesTextRecord label) {
                chartTexts.add(label.getText());
            } else if (record instanceof EOFRecord) {
                endChart(chartTexts, sheet);
            }
        }
        endChart(chartTexts, sheet);
    }

    /** A chart's title comes after those of its axes. */
    private static void endChart(List<String> texts, Sheet sheet) {
        Collections.reverse(texts);
        new Chart("", texts, List.of()).write(sheet.drawings());
        texts.clear();
    }

    private CellStyle styleOf(HSSFCellStyle style) {
        HSSFFont font = style.getFont(workbook);
        boolean shaded = style.getFillPattern() == FillPatternType.SOLID_FOREGROUND
                && style.getFillForegroundColor() != HSSFColor.HSSFColorPredefined.WHITE.getIndex();
        return new CellStyle(
                lookOf(font), font.getBold() || shaded, style.getDataFormat(), style.getDataFormatString());
    }

    private static Look lookOf(HSSFFont font) {
        return RichString.lookOf(font.getStrikeout(), font.getTypeOffset(), font.getFontName());
    }

    private String textOf(@Nullable HSSFRichTextString string, CellStyle style) {
        if (string == null) {
            return "";
        }
        Map<Integer, Look> looks = new HashMap<>();
        for (int run = 0; run < string.numFormattingRuns(); run++) {
            int font = string.getFontOfFormattingRun(run);
            // The fonts' numbers skip 4.
            if (font >= 0 && (font > 4 ? font - 1 : font) < workbook.getNumberOfFonts()) {
                looks.put(string.getIndexOfFormattingRun(run), lookOf(workbook.getFontAt(font)));
            }
        }
        return new RichString(string.getString(), looks).show(style);
    }

    private String valueOf(Cell cell, CellStyle style) {
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case STRING -> textOf(((HSSFCell) cell).getRichStringCellValue(), style);
            case NUMERIC -> style.show(cell.getNumericCellValue(), formats);
            case BOOLEAN -> style.show(cell.getBooleanCellValue() ? "TRUE" : "FALSE");
            case ERROR ->
                style.show(FormulaError.forInt(cell.getErrorCellValue()).getString());
            default -> "";
        };
    }
}
