package dev.freshet.extraction.table;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.jspecify.annotations.Nullable;

/** Shows a number as its cell does. The date formats that follow the reader's locale are shown as ISO 8601. */
public final class CellFormats {
    /** The id for a format that is not built in, where the file gives it none. */
    public static final int CUSTOM = 164;

    private static final Map<Integer, String> LOCAL_DATES = Map.of(14, "yyyy-mm-dd", 22, "yyyy-mm-dd hh:mm");
    private static final double EXACT_WHOLE_NUMBERS = 1e15;
    private static final Pattern LITERAL = Pattern.compile("\\[[^\\]]*+]|[_*].|\"([^\"]*+)\"|\\\\(.)");
    /** POI drops the quotes of a format, and then obeys these. While it works, private characters stand in for them. */
    private static final String OBEYED = "%‰¤#0123456789?,.;'/@*_\\[]EeDdMmYyHhSsAaPp";

    private static final Pattern GENERAL = Pattern.compile("(?i)([^;\\[]*?)General([^;]*+)");
    private static final Pattern DATE_PART = Pattern.compile("(?i)[dmyhs]");
    private static final char STAND_IN = '\ue100';

    private final DataFormatter formatter = new DataFormatter(Locale.US);
    private final Map<String, String> masked = new HashMap<>();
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
            String safe = masked.computeIfAbsent(format, CellFormats::mask);
            Matcher general = safe.equals(format) ? null : GENERAL.matcher(safe);
            if (general != null && general.matches()) {
                return unmask((general.group(1) + show(value, 0, null) + general.group(2)).replaceAll("[\"\\\\]", ""));
            }
            String shown = formatter.formatRawCellContents(value, id, safe, from1904);
            return general == null ? shown : unmask(shown);
        } catch (IllegalArgumentException unknownFormat) {
            return formatter.formatRawCellContents(value, 0, "General");
        }
    }

    /** Dates are left alone: POI knows their literals, and would not know them for dates with the stand-ins. */
    private static String mask(String format) {
        if (DATE_PART.matcher(LITERAL.matcher(format).replaceAll("")).find()) {
            return format;
        }
        return LITERAL.matcher(format).replaceAll(found -> {
            String literal = found.group(1) == null ? found.group(2) : found.group(1);
            if (literal == null || literal.chars().noneMatch(c -> OBEYED.indexOf(c) >= 0)) {
                return Matcher.quoteReplacement(found.group());
            }
            StringBuilder safe = new StringBuilder("\"");
            literal.chars()
                    .forEach(c -> safe.append((char) (OBEYED.indexOf(c) < 0 ? c : STAND_IN + OBEYED.indexOf(c))));
            return Matcher.quoteReplacement(safe + "\"");
        });
    }

    private static String unmask(String shown) {
        StringBuilder text = new StringBuilder();
        shown.chars()
                .forEach(c -> text.append(
                        c >= STAND_IN && c < STAND_IN + OBEYED.length() ? OBEYED.charAt(c - STAND_IN) : (char) c));
        return text.toString();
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
