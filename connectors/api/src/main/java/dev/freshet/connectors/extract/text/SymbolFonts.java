package dev.freshet.connectors.extract.text;

import java.util.Locale;
import java.util.function.IntUnaryOperator;

/** Fonts that show other signs than their characters name: an m in Symbol is µ. */
public final class SymbolFonts {
    /** Programs store such a font's codes as they are, or moved up to this private range. */
    private static final int PRIVATE = 0xF000;

    private static final String SYMBOL_FROM_20 =
            " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_" + "‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼";
    private static final String SYMBOL_FROM_A1 =
            "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓" + "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";
    /** Pairs of a code and its sign. The other pictures are decoration, and become bullets. */
    private static final String WINGDINGS = "J☺K😐L☹o☐p☐q☐r☐¨☐x☒ý☒þ☑ü✓û✗ß←à→á↑â↓ç←è→é↑ê↓ï⇐ð⇒ó⇔(☎*✉«★";

    private static final String WINGDINGS_2 = "O✗P✓Q☒R☑S☒T☒£☐";
    private static final String WEBDINGS = "a✓r✗c☐";

    private SymbolFonts() {}

    public static boolean isSymbolic(String font) {
        return !font.isEmpty() && !decode("m", font).equals("m");
    }

    public static boolean isPrivate(int character) {
        return (character & ~0xFF) == PRIVATE;
    }

    /** Text in any other font is given back as it is. */
    public static String decode(String text, String font) {
        if (font.isEmpty() || "SsWw".indexOf(font.charAt(0)) < 0) {
            return text;
        }
        return switch (font.toLowerCase(Locale.ROOT).replaceAll("[ -]|regular", "")) {
            case "symbol", "symbolmt", "standardsymbolsps", "standardsymbolsl" -> map(text, SymbolFonts::symbol);
            case "wingdings" -> map(text, code -> picture(WINGDINGS, code));
            case "wingdings2" -> map(text, code -> picture(WINGDINGS_2, code));
            case "wingdings3" -> map(text, code -> picture("", code));
            case "webdings" -> map(text, code -> picture(WEBDINGS, code));
            default -> text;
        };
    }

    private static String map(String text, IntUnaryOperator sign) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints()
                .map(c -> isPrivate(c) ? c - PRIVATE : c)
                .map(c -> c <= ' ' || c == 0xA0 || c > 0xFF ? c : sign.applyAsInt(c))
                .forEach(out::appendCodePoint);
        return out.toString();
    }

    private static int symbol(int code) {
        if (code < 0x7F) {
            return SYMBOL_FROM_20.charAt(code - 0x20);
        }
        return code > 0xA0 && code < 0xFF ? SYMBOL_FROM_A1.charAt(code - 0xA1) : code;
    }

    private static int picture(String pairs, int code) {
        int at = pairs.indexOf(code);
        return at < 0 ? '•' : pairs.codePointAt(at + 1);
    }
}
