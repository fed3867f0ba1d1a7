package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.text.SymbolFonts;
import java.text.Normalizer;
import java.util.regex.Pattern;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDFontDescriptor;

/** @param name without the prefix of a subset */
record Face(String name, boolean monospaced, boolean bold, boolean symbolic) {
    /** The signs of Latin-1 that a font of symbols has too. */
    private static final String LATIN_SIGNS = "°±×÷µ¬®©·";

    private static final Pattern MONOSPACED =
            Pattern.compile("(?i)mono(?!type)|courier|consol|menlo|typewriter|nimbusmon|cm(?:sl|i)?tt|sftt|txtt");
    private static final Pattern BOLD = Pattern.compile("(?i)bold|black|heavy|cmbx|sfbx");

    static Face of(PDFont font) {
        String name = String.valueOf(font.getName());
        PDFontDescriptor descriptor = font.getFontDescriptor();
        boolean latin = !"Type0".equals(font.getSubType());
        // LibreOffice stands its own font in for Symbol.
        String family = name.substring(name.indexOf('+') + 1).replace("OpenSymbol", "Symbol");
        return new Face(
                family,
                (latin && descriptor != null && descriptor.isFixedPitch())
                        || MONOSPACED.matcher(name).find(),
                BOLD.matcher(name).find(),
                SymbolFonts.isSymbolic(family));
    }

    /** Most PDFs say what a symbol is. Others pass on its code, which no such font has as a Latin letter. */
    String decode(String character) {
        char first = character.charAt(0);
        if (first >= '\ufb00' && first <= '\ufb06') {
            return Normalizer.normalize(character, Normalizer.Form.NFKC);
        }
        boolean isCode = SymbolFonts.isPrivate(first)
                || (first < 0x80 ? Character.isLetter(first) : first <= 0xFF && LATIN_SIGNS.indexOf(first) < 0);
        return isCode && symbolic ? SymbolFonts.decode(character, name) : character;
    }
}
