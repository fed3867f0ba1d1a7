package dev.freshet.connectors.extract.text;

import java.util.List;
import java.util.Locale;

/** The ways in which lists write their numbers. */
public enum Numerals {
    DECIMAL,
    TWO_DIGITS,
    ORDINAL,
    LOWER_LETTER,
    UPPER_LETTER,
    LOWER_ROMAN,
    UPPER_ROMAN,
    /** A bullet has no number, and neither has a level that only indents. */
    NONE;

    private static final int MAX_ROMAN = 3999;
    private static final int MAX_LETTERED = 26 * 30;
    private static final List<String> ROMAN_SIGNS =
            List.of("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I");
    private static final List<Integer> ROMAN_VALUES = List.of(1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1);

    /** By the names of Word, OpenDocument, HTML and CSS. Numerals of other scripts become digits. */
    public static Numerals named(String name) {
        return switch (name) {
            case "a", "lowerLetter", "lower-alpha", "lower-latin" -> LOWER_LETTER;
            case "A", "upperLetter", "upper-alpha", "upper-latin" -> UPPER_LETTER;
            case "i", "lowerRoman", "lower-roman" -> LOWER_ROMAN;
            case "I", "upperRoman", "upper-roman" -> UPPER_ROMAN;
            case "decimalZero", "decimal-leading-zero", "01, 02, 03, ..." -> TWO_DIGITS;
            case "ordinal", "1st, 2nd, 3rd, ..." -> ORDINAL;
            case "bullet", "none", "disc", "circle", "square" -> NONE;
            default -> DECIMAL;
        };
    }

    /** After z come aa and bb, as in word processors. */
    public String format(int number) {
        return switch (this) {
            case DECIMAL -> String.valueOf(number);
            case TWO_DIGITS -> (number >= 0 && number < 10 ? "0" : "") + number;
            case ORDINAL -> number + ordinalEnding(number);
            case LOWER_LETTER -> letters(number).toLowerCase(Locale.ROOT);
            case UPPER_LETTER -> letters(number);
            case LOWER_ROMAN -> roman(number).toLowerCase(Locale.ROOT);
            case UPPER_ROMAN -> roman(number);
            case NONE -> "";
        };
    }

    private static String ordinalEnding(int number) {
        return switch (number % 100 / 10 == 1 ? 0 : number % 10) {
            case 1 -> "st";
            case 2 -> "nd";
            case 3 -> "rd";
            default -> "th";
        };
    }

    private static String letters(int number) {
        return number < 1 || number > MAX_LETTERED
                ? String.valueOf(number)
                : Character.toString('A' + (number - 1) % 26).repeat((number - 1) / 26 + 1);
    }

    private static String roman(int number) {
        if (number < 1 || number > MAX_ROMAN) {
            return String.valueOf(number);
        }
        StringBuilder out = new StringBuilder();
        int rest = number;
        for (int i = 0; i < ROMAN_SIGNS.size(); i++) {
            out.append(ROMAN_SIGNS.get(i).repeat(rest / ROMAN_VALUES.get(i)));
            rest %= ROMAN_VALUES.get(i);
        }
        return out.toString();
    }
}
