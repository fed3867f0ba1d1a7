package dev.freshet.extraction.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A rectangle of cells. Both ends are included, and count from 0. */
public record Area(int firstRow, int lastRow, int firstColumn, int lastColumn) {
    public static final int MAX_COLUMNS = 16_384;

    private static final Pattern REFERENCE = Pattern.compile("([A-Z]{1,3})(\\d{1,7})(?::([A-Z]{1,3})(\\d{1,7}))?");

    /** @param reference such as {@code B2} or {@code A1:C9} */
    public static Optional<Area> parse(String reference) {
        Matcher found = REFERENCE.matcher(reference);
        if (!found.matches()) {
            return Optional.empty();
        }
        int last = found.group(3) == null ? 1 : 3;
        return Optional.of(new Area(
                Integer.parseInt(found.group(2)) - 1,
                Integer.parseInt(found.group(last + 1)) - 1,
                columnOf(found.group(1)),
                columnOf(found.group(last))));
    }

    /** Of a cell's name, such as {@code B2}. */
    public static int columnOf(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && Character.isLetter(reference.charAt(i)); i++) {
            column = Math.min(MAX_COLUMNS, column * 26 + Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
        }
        return Math.max(0, column - 1);
    }
}
