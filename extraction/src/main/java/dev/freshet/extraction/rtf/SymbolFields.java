package dev.freshet.extraction.rtf;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Word's SYMBOL field, which shows one character of a font and often has no result stored: {@code SYMBOL 109 \f "Symbol"}. */
public final class SymbolFields {
    private static final Pattern FIELD = Pattern.compile(
            "(?i)\\s*+SYMBOL\\s++(0x\\p{XDigit}{1,4}|[1-9]\\d{0,4})\\b(?:[^\"]{0,40}?\\\\f\\s*+\"?([\\w ]{1,40}))?");

    private SymbolFields() {}

    /** Whether the instruction was such a field, whose character is then added. */
    public static boolean add(String instruction, Look look, Runs text) {
        Matcher field = FIELD.matcher(instruction);
        if (!field.lookingAt()) {
            return false;
        }
        text.add(
                Character.toString(Integer.decode(field.group(1))),
                field.group(2) == null ? look : look.inFont(field.group(2).strip()));
        return true;
    }
}
