package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.jspecify.annotations.Nullable;

/** Shows a number as its cell does. The date formats that follow the reader's locale are shown as ISO 8601. */
public final class CellFormats {
    /** The id for a format that is not built in, where the file gives it none. */
    public static final int CUSTOM = 164;

    private static final Map<Integer, String> LOCAL_DATES = Map.of(14, "yyyy-mm-dd", 22, "yyyy-mm-dd hh:mm");
    private static final double EXACT_WHOLE_NUMBERS = 1e15;
    /** Excel allows no longer one. */
    private static final int MAX_FORMAT_CHARS = 255;

    private static final Pattern DATE_PART =
            Pattern.compile("(?i)(?:\\[[^\\]]*+]|[_*].|General|[^dmyhs])*+[dmyhs].*|.*\\[[hms]++].*");
    /** Stands in for a word in a date's format, whose letters POI would take for parts of the date. */
    private static final String STAND_IN = "\u00a4";

    private final DataFormatter formatter = new DataFormatter(Locale.US);
    private final Map<String, DoubleFunction<String>> compiled = new HashMap<>();
    private final boolean from1904;

    public CellFormats(boolean from1904) {
        this.from1904 = from1904;
    }

    /** What is no number is given back as it is. */
    public String show(String value, int id, @Nullable String pattern) {
        try {
            double number = Double.parseDouble(value);
            return Double.isFinite(number) ? show(number, id, pattern) : value;
        } catch (NumberFormatException text) {
            return value;
        }
    }

    /** @param pattern null for a built-in format */
    public String show(double value, int id, @Nullable String pattern) {
        String format = patternOf(id, pattern);
        // Excel would show an order number of twelve digits with an exponent, under which nobody could find it.
        if ((format.equalsIgnoreCase("General") || format.equals("@"))
                && value == Math.rint(value)
                && Math.abs(value) < EXACT_WHOLE_NUMBERS) {
            return Long.toString((long) value);
        }
        try {
            return format.length() > MAX_FORMAT_CHARS
                    ? show(value, 0, null)
                    : compiled.computeIfAbsent(format, unused -> compile(format, id))
                            .apply(value);
        } catch (IllegalArgumentException unknownFormat) {
            return formatter.formatRawCellContents(value, 0, "General");
        }
    }

    private DoubleFunction<String> compile(String format, int id) {
        List<NumberPattern> sections = NumberPattern.sectionsOf(format);
        if (sections.isEmpty()) {
            return value -> formatter.formatRawCellContents(value, id, format, from1904);
        }
        if (DATE_PART.matcher(NumberPattern.mapWords(format, words -> "")).matches()) {
            return date(format, id);
        }
        return value -> {
            int index = value < 0 && sections.size() > 1 ? 1 : value == 0 && sections.size() > 2 ? 2 : 0;
            NumberPattern section = sections.get(index);
            // A negative number that only its colour marks would pass for a positive one.
            boolean unsigned = index == 0
                    || (section.equals(sections.get(0)) && !section.digits().isEmpty());
            return (value < 0 && unsigned ? "-" : "") + section.show(digits -> show(Math.abs(value), CUSTOM, digits));
        };
    }

    private DoubleFunction<String> date(String format, int id) {
        List<String> words = new ArrayList<>();
        String bare = NumberPattern.mapWords(format, text -> {
            boolean worded = text.chars().anyMatch(c -> c < 0x80 && Character.isLetter(c));
            if (worded) {
                words.add(text);
            }
            return worded ? STAND_IN : text;
        });
        if (words.isEmpty()) {
            return value -> formatter.formatRawCellContents(value, id, format, from1904);
        }
        // Only its neighbours tell minutes from months, so a time in words is written plainly.
        if (bare.toLowerCase(Locale.ROOT)
                .matches(".*(?:h]?\\s*+" + STAND_IN + "\\s*+m|m]?\\s*+" + STAND_IN + "\\s*+s).*")) {
            String plain = bare.replaceAll("\\s*+" + STAND_IN + "\\s*+", ":").replaceFirst(":$", "");
            return value -> formatter.formatRawCellContents(value, id, plain, from1904);
        }
        List<String> pieces = List.of(bare.split(";", -1)[0].split(STAND_IN, -1));
        return value -> IntStream.range(0, pieces.size())
                .mapToObj(i -> datePiece(value, pieces.get(i)) + (i + 1 < pieces.size() ? Cells.at(words, i) : ""))
                .collect(Collectors.joining());
    }

    private String datePiece(double value, String piece) {
        return piece.isBlank()
                ? piece
                : piece.substring(0, piece.indexOf(piece.strip()))
                        + formatter.formatRawCellContents(value, CUSTOM, piece.strip(), from1904)
                        + piece.substring(piece.stripTrailing().length());
    }

    private static String patternOf(int id, @Nullable String pattern) {
        boolean eastAsianDate = (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
        String builtin = BuiltinFormats.getBuiltinFormat(id);
        if (pattern != null && !pattern.equals(builtin)) {
            return pattern;
        }
        return LOCAL_DATES.getOrDefault(
                eastAsianDate ? 14 : id, builtin == null || builtin.startsWith("reserved") ? "General" : builtin);
    }
}
