package dev.freshet.extraction.office;

import dev.freshet.extraction.archive.Xml;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes Office's equations on one line, so that a fraction or a power does not become one long number. */
final class Equations {
    private static final Pattern ONE_TERM = Pattern.compile("[-−]?[\\p{L}\\p{N}.]*+|\\([^()]*+\\)");

    private Equations() {}

    static String textOf(Xml math) {
        return switch (math.name()) {
            case "t" -> math.text();
            case "del" -> "";
            case "f" -> term(math.at("num")) + "/" + term(math.at("den"));
            case "sup" -> script("^", math);
            case "sub" -> script("_", math);
            case "rad" -> {
                String degree = textOf(math.at("deg"));
                yield degree.isEmpty() ? "√" + term(math.at("e")) : term(math.at("e")) + "^(1/" + degree + ")";
            }
            case "d" ->
                sign(math.at("dPr", "begChr"), "(")
                        + math.all("e").stream().map(Equations::textOf).collect(Collectors.joining(", "))
                        + sign(math.at("dPr", "endChr"), ")");
            case "nary" ->
                sign(math.at("naryPr", "chr"), "∫") + textOf(math.at("sub")) + textOf(math.at("sup")) + " "
                        + textOf(math.at("e"));
            case "m", "mr", "eqArr", "func", "limLow", "limUpp" ->
                textOfAll(math, " ").strip();
            default -> textOfAll(math, "");
        };
    }

    private static String script(String mark, Xml part) {
        String term = term(part);
        return term.isEmpty() ? "" : mark + term;
    }

    private static String term(Xml part) {
        String text = textOfAll(part, "");
        return ONE_TERM.matcher(text).matches() ? text : "(" + text + ")";
    }

    private static String textOfAll(Xml math, String between) {
        return math.children().stream().map(Equations::textOf).collect(Collectors.joining(between));
    }

    private static String sign(Xml chosen, String usual) {
        return chosen.attributes().getOrDefault("val", usual);
    }
}
