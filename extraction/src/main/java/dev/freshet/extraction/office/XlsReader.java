package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;

/** Reads a workbook of Excel 97 to 2003. */
final class XlsReader {
    private XlsReader() {}

    static Content read(DirectoryNode root) throws IOException {
        try (HSSFWorkbook workbook = new HSSFWorkbook(root, true)) {
            CellFormats formats = new CellFormats(workbook.getInternalWorkbook().isUsing1904DateWindowing());
            Markdown out = new Markdown();
            workbook.forEach(source -> {
                Sheet sheet = new Sheet();
                source.forEach(row -> row.forEach(
                        cell -> sheet.set(cell.getRowIndex(), cell.getColumnIndex(), valueOf(cell, formats))));
                source.getMergedRegions()
                        .forEach(merged ->
                                sheet.mergeDown(merged.getFirstRow(), merged.getLastRow(), merged.getFirstColumn()));
                sheet.write(source.getSheetName(), out);
            });
            return OfficeReader.describe(new Content(out.toString()).type(CsvReader.TYPE), workbook);
        }
    }

    private static String valueOf(Cell cell, CellFormats formats) {
        CellStyle style = cell.getCellStyle();
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case STRING -> cell.getStringCellValue();
            case NUMERIC ->
                formats.show(cell.getNumericCellValue(), style.getDataFormat(), style.getDataFormatString());
            case BOOLEAN -> cell.getBooleanCellValue() ? "TRUE" : "FALSE";
            case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
            default -> "";
        };
    }
}
