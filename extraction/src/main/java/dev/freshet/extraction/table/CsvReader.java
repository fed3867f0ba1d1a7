package dev.freshet.extraction.table;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads values separated by commas, semicolons, tabs or bars. */
public final class CsvReader {
    public static final String TYPE = "spreadsheet";

    /** Among equals the first wins: where a semicolon fits, the commas are decimal ones. */
    private static final String SEPARATORS = "\t;,|";

    private static final int SAMPLE_CHARS = 32 << 10;
    private static final int SAMPLE_ROWS = 100;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\t ]*\n");
    private static final Pattern FENCED = Pattern.compile("(?s)\\s*+```\\w*+\n(.*)\n```\\s*+");

    /** How many of the first rows have the most usual number of fields. */
    private record Shape(char separator, int fields, long fitting, int rows) {}

    private CsvReader() {}

    public static Content read(String file) {
        Matcher fenced = FENCED.matcher(file);
        String text = fenced.matches() ? fenced.group(1) : file;
        Matcher told = SEPARATOR_LINE.matcher(text);
        boolean isTold = told.lookingAt();
        char separator = isTold
                ? told.group(1).charAt(0)
                : shapeOf(text).map(Shape::separator).orElse('\t');
        String body = isTold ? text.substring(told.end()) : text;
        Sheet sheet;
        try {
            sheet = parse(body, format(separator).get());
        } catch (IOException | UncheckedIOException unclosedQuote) {
            sheet = parseUnquoted(body, separator);
        }
        Markdown out = new Markdown();
        sheet.write("", out);
        return new Content(out.toString()).type(TYPE);
    }

    /** Whether text that is not named as a table surely is one. Prose has commas too, but a space after each. */
    public static boolean looksLikeTable(String text) {
        return SEPARATOR_LINE.matcher(text).lookingAt()
                || shapeOf(text)
                        .filter(shape -> shape.rows() >= 3 && shape.fitting() == shape.rows())
                        .filter(shape -> shape.separator() == '\t' || shape.fields() >= 3)
                        .filter(shape -> hasPlainHeader(text, shape.separator()))
                        .isPresent();
    }

    private static boolean hasPlainHeader(String text, char separator) {
        String header = text.lines().findFirst().orElse("");
        return header.indexOf(separator) > 0
                && !header.contains(separator + " ")
                && Arrays.stream(header.split(Pattern.quote(String.valueOf(separator)), -1))
                        .allMatch(name -> name.length() <= 60 && !name.matches("\\d{4}-\\d\\d-\\d\\d.*"));
    }

    private static Optional<Shape> shapeOf(String text) {
        int end = text.length() <= SAMPLE_CHARS ? text.length() : text.lastIndexOf('\n', SAMPLE_CHARS);
        String sample = text.substring(0, end > 0 ? end : Math.min(text.length(), SAMPLE_CHARS));
        return SEPARATORS
                .chars()
                .filter(separator -> sample.indexOf(separator) >= 0)
                .mapToObj(separator -> shapeOf(sample, (char) separator))
                .filter(shape -> shape.fields() > 1 && shape.fitting() * 4 >= shape.rows())
                .max(Comparator.comparingLong(Shape::fitting));
    }

    private static Shape shapeOf(String sample, char separator) {
        Map<Integer, Long> rowsByFields = new TreeMap<>(Comparator.reverseOrder());
        int rows = 0;
        try (CSVParser parser = CSVParser.parse(
                sample,
                format(separator).setIgnoreEmptyLines(true).setLenientEof(true).get())) {
            for (Iterator<CSVRecord> records = parser.iterator(); rows < SAMPLE_ROWS && records.hasNext(); rows++) {
                rowsByFields.merge(records.next().size(), 1L, Long::sum);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        rowsByFields.remove(1);
        Map.Entry<Integer, Long> usual = rowsByFields.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElse(Map.entry(1, 0L));
        return new Shape(separator, usual.getKey(), usual.getValue(), rows);
    }

    private static CSVFormat.Builder format(char separator) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true);
    }

    private static Sheet parse(String text, CSVFormat format) throws IOException {
        Sheet sheet = new Sheet();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                for (int column = 0; column < record.size(); column++) {
                    sheet.set((int) record.getRecordNumber(), column, record.get(column));
                }
            }
        }
        return sheet;
    }

    /** For a program that writes quotation marks as they come. */
    private static Sheet parseUnquoted(String text, char separator) {
        try {
            return parse(text, format(separator).setQuote(null).get());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
