package dev.freshet.extraction.office;

import static dev.freshet.extraction.office.XlsbRecords.area;
import static dev.freshet.extraction.office.XlsbRecords.string;
import static dev.freshet.extraction.office.XlsxReader.at;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.table.Area;
import dev.freshet.extraction.table.CellFormats;
import dev.freshet.extraction.table.CellStyle;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.poi.hssf.util.RKUtil;
import org.apache.poi.ss.usermodel.FormulaError;

/** Streams a binary workbook. POI's reader for it gives no fonts or merged cells, and needs all of its XML schemas. */
final class XlsbReader {
    private static final int ROW = 0;
    private static final int BLANK = 1;
    private static final int SHORT_NUMBER = 2;
    private static final int ERROR = 3;
    private static final int BOOLEAN = 4;
    private static final int NUMBER = 5;
    private static final int STRING = 6;
    private static final int SHARED_STRING = 7;
    private static final int FORMULA_STRING = 8;
    private static final int FORMULA_NUMBER = 9;
    private static final int FORMULA_BOOLEAN = 10;
    private static final int FORMULA_ERROR = 11;
    /** The first seven kinds of cell again, without a column: each follows the cell before it. */
    private static final int NEXT_BLANK = 12;

    private static final int STRING_ITEM = 19;
    private static final int FONT = 43;
    private static final int FORMAT = 44;
    private static final int FILL = 45;
    private static final int STYLE = 47;
    private static final int RICH_STRING = 62;
    private static final int WORKBOOK_PROPERTIES = 153;
    private static final int SHEET = 156;
    private static final int MERGE = 176;
    private static final int TABLE = 343;
    private static final int HEADER_FOOTER = 479;
    private static final int CELL_STYLES = 617;
    private static final int NOTE = 635;
    private static final int NOTE_TEXT = 637;

    private static final int BOLD_WEIGHT = 700;
    private static final int FONT_NAME_OFFSET = 21;

    private record Font(Look look, boolean bold) {
        static final Font PLAIN = new Font(Look.PLAIN, false);
    }

    private record Entry(String id, String name) {}

    private final List<Entry> sheets = new ArrayList<>();
    private final List<Font> fonts = new ArrayList<>();
    private final List<Boolean> shaded = new ArrayList<>();
    private final Map<Integer, String> patterns = new HashMap<>();
    private final List<CellStyle> styles = new ArrayList<>();
    private final List<RichString> strings = new ArrayList<>();
    private final Parts parts;
    private CellFormats formats = new CellFormats(false);
    private Sheet sheet = new Sheet();
    private int row;
    private int column;

    private XlsbReader(Parts parts) {
        this.parts = parts;
    }

    static Content read(Archive archive, String main, Parts parts) throws IOException {
        XlsbReader reader = new XlsbReader(parts);
        archive.require(main);
        for (String part : List.of(main, archive.related(main, "styles"), archive.related(main, "sharedStrings"))) {
            XlsbRecords.scan(archive, part, reader::learn);
        }
        Map<String, String> partsById = archive.partsById(main);
        Markdown out = new Markdown();
        for (Entry entry : reader.sheets) {
            String part = partsById.getOrDefault(entry.id(), "");
            archive.require(part);
            reader.sheet = new Sheet();
            XlsbRecords.scan(archive, part, reader::visit);
            for (Archive.Relation relation : archive.relations(part)) {
                if (Set.of("comments", "table").contains(relation.kind())
                        && relation.part().endsWith(".bin")) {
                    XlsbRecords.scan(archive, relation.part(), reader::visit);
                }
            }
            SheetParts.read(archive, part, reader.sheet, parts);
            reader.sheet.write(entry.name(), out);
        }
        return new Content(out.toString()).type(CsvReader.TYPE);
    }

    private void learn(int type, ByteBuffer data) {
        switch (type) {
            case WORKBOOK_PROPERTIES -> formats = new CellFormats((data.get() & 1) != 0);
            case SHEET -> {
                Entry entry = new Entry(string(data.position(8)), string(data));
                if (!entry.id().isEmpty()) {
                    sheets.add(entry);
                }
            }
            case FORMAT -> patterns.put(data.getShort() & 0xFFFF, string(data));
            case FONT ->
                fonts.add(new Font(
                        RichString.lookOf(
                                (data.get(2) & 8) != 0, data.getShort(6), string(data.position(FONT_NAME_OFFSET))),
                        data.getShort(4) >= BOLD_WEIGHT));
            case FILL -> shaded.add(data.getInt() == 1);
            // Those so far were the named styles, which cells do not refer to.
            case CELL_STYLES -> styles.clear();
            case STYLE -> {
                int format = data.getShort(2) & 0xFFFF;
                Font font = at(fonts, data.getShort(4), Font.PLAIN);
                styles.add(new CellStyle(
                        font.look(), font.bold() || at(shaded, data.getShort(6), false), format, patterns.get(format)));
            }
            case STRING_ITEM -> strings.add(richString(data));
            default -> {}
        }
    }

    private void visit(int type, ByteBuffer data) {
        switch (type) {
            case ROW -> {
                row = data.getInt();
                column = -1;
            }
            case MERGE -> sheet.merge(area(data));
            case TABLE -> {
                if (data.getInt(24) > 0) {
                    sheet.declareTable(area(data));
                }
            }
            case NOTE -> {
                Area cell = area(data.position(4));
                row = cell.firstRow();
                column = cell.firstColumn();
            }
            case NOTE_TEXT -> sheet.note(row, column, richString(data).show(CellStyle.PLAIN));
            case HEADER_FOOTER -> XlsxReader.nameHeader(string(data.position(2)) + string(data), parts);
            default -> {
                if (type < STRING_ITEM || type == RICH_STRING) {
                    boolean follows = type >= NEXT_BLANK && type != RICH_STRING;
                    column = follows ? column + 1 : data.getInt();
                    CellStyle style = at(styles, data.getInt() & 0xFFFFFF, CellStyle.PLAIN);
                    sheet.set(
                            row,
                            column,
                            valueOf(follows ? type - NEXT_BLANK + BLANK : type, data, style),
                            style.marked());
                }
            }
        }
    }

    private String valueOf(int type, ByteBuffer data, CellStyle style) {
        return switch (type) {
            case SHORT_NUMBER -> style.show(RKUtil.decodeNumber(data.getInt()), formats);
            case NUMBER, FORMULA_NUMBER -> style.show(data.getDouble(), formats);
            case STRING, FORMULA_STRING -> style.show(string(data));
            case SHARED_STRING -> strings.get(data.getInt()).show(style);
            case RICH_STRING -> richString(data).show(style);
            case BOOLEAN, FORMULA_BOOLEAN -> style.show(data.get() == 0 ? "FALSE" : "TRUE");
            case ERROR, FORMULA_ERROR -> {
                byte code = data.get();
                yield style.show(
                        FormulaError.isValidCode(code)
                                ? FormulaError.forInt(code).getString()
                                : "#N/A");
            }
            default -> "";
        };
    }

    private RichString richString(ByteBuffer data) {
        boolean hasRuns = (data.get() & 1) != 0;
        String text = string(data);
        Map<Integer, Look> looks = hasRuns ? new HashMap<>() : Map.of();
        for (int runs = hasRuns ? data.getInt() : 0; runs > 0; runs--) {
            looks.put(
                    data.getShort() & 0xFFFF,
                    at(fonts, data.getShort(), Font.PLAIN).look());
        }
        return new RichString(text, looks);
    }
}
