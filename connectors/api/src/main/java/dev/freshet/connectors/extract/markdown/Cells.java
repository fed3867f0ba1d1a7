package dev.freshet.connectors.extract.markdown;

import java.util.List;
import java.util.regex.Pattern;

/** Tells the cells that name a column from those that hold its values. */
public final class Cells {
    private static final Pattern NUMBER = Pattern.compile("[^\\p{L}\\d]{0,4}\\d[^\\p{L}]{0,40}");
    private static final Pattern YEAR = Pattern.compile("(?:19|20)\\d\\d(?:[/–-](?:20)?\\d\\d)?");
    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)n/?a|nan|null|none|tbd|#.*|\\P{L}*");

    private Cells() {}

    /** Dates, sums of money and percentages count too. */
    public static boolean isNumber(String cell) {
        return !cell.isEmpty()
                && !Character.isLetter(cell.charAt(0))
                && NUMBER.matcher(cell).matches();
    }

    public static boolean isYear(String cell) {
        return YEAR.matcher(cell).matches();
    }

    /** Whether it has a number that is no year. Years often name columns. */
    public static boolean hasValues(List<String> row) {
        return row.stream().anyMatch(cell -> isNumber(cell) && !isYear(cell));
    }

    /** Whether a row has no values, and a word or a run of years where the next has a number. */
    public static boolean namesNumbers(List<String> row, List<String> next) {
        if (hasValues(row)) {
            return false;
        }
        long years = row.stream().filter(Cells::isYear).count();
        for (int i = 0; i < Math.min(row.size(), next.size()); i++) {
            boolean names = isYear(row.get(i))
                    ? years > 1 && !isYear(next.get(i))
                    : !PLACEHOLDER.matcher(row.get(i)).matches();
            if (names && isNumber(next.get(i))) {
                return true;
            }
        }
        return false;
    }

    /** Empty beyond the row's end. */
    public static String at(List<String> row, int column) {
        return column < row.size() ? row.get(column) : "";
    }
}
