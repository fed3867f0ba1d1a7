package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.SymbolFonts;
import org.jspecify.annotations.Nullable;

/**
 * What a cell's style does to its meaning.
 *
 * @param marked whether it is bold or shaded
 * @param pattern null for a built-in number format
 */
public record CellStyle(
        Look look, boolean marked, int formatId, @Nullable String pattern) {
    public static final CellStyle PLAIN = new CellStyle(Look.PLAIN, false, 0, null);

    public String show(String text) {
        return look.leftOut() ? "" : SymbolFonts.decode(text, look.font());
    }

    public String show(double number, CellFormats formats) {
        return look.leftOut() ? "" : formats.show(number, formatId, pattern);
    }
}
