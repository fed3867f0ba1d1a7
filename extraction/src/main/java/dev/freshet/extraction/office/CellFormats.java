package dev.freshet.extraction.office;

import java.util.Locale;
import java.util.Map;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.jspecify.annotations.Nullable;

/** Shows a number as its cell does. The date formats that follow the reader's locale are shown as ISO 8601. */
final class CellFormats {
    private static final Map<Integer, String> LOCAL_DATES = Map.of(14, "yyyy-mm-dd", 22, "yyyy-mm-dd hh:mm");
    private static final double EXACT_WHOLE_NUMBERS = 1e15;

    private final DataFormatter formatter = new DataFormatter(Locale.US);
    private final boolean from1904;

    CellFormats(boolean from1904) {
        this.from1904 = from1904;
    }

    /** @param pattern null for a built-in format */
    String show(double value, int id, @Nullable String pattern) {
        String format = patternOf(id, pattern);
        // Excel would show an order number of twelve digits with an exponent, under which nobody could find it.
        if ((format.equalsIgnoreCase("General") || format.equals("@"))
                && value == Math.rint(value)
                && Math.abs(value) < EXACT_WHOLE_NUMBERS) {
            return Long.toString((long) value);
        }
        try {
            return formatter.formatRawCellContents(value, id, format, from1904);
        } catch (IllegalArgumentException unknownFormat) {
            return formatter.formatRawCellContents(value, 0, "General");
        }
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
