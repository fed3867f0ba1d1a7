package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.connectors.extract.text.SymbolFonts;
import dev.freshet.extraction.archive.Xml;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The text of shapes, which is written the same way in slides, sheets, charts and diagrams. */
final class DrawingText {
    private static final Pattern SCHEME =
            Pattern.compile("(alphaLc|alphaUc|romanLc|romanUc)?.*?(ParenBoth|ParenR|Plain)?");

    private DrawingText() {}

    static String linesOf(Xml shape) {
        return shape.all("p").stream().map(DrawingText::textOf).collect(Collectors.joining("\n"));
    }

    /** @param bulleted whether its paragraphs have bullets unless they say otherwise */
    static void write(Xml body, boolean bulleted, Markdown out) {
        ListNumbering counters = new ListNumbering();
        for (Xml paragraph : body.all("p")) {
            Xml style = paragraph.at("pPr");
            int depth = style.number("lvl", 0);
            Xml bullet = bulletOf(style).exists()
                    ? bulletOf(style)
                    : bulletOf(body.at("lstStyle", "lvl" + (depth + 1) + "pPr"));
            String text = textOf(paragraph);
            if (paragraph.all("t").isEmpty()) {
                continue;
            }
            if (bullet.is("buAutoNum")) {
                out.labelledItem(
                        depth, label(counters, depth, bullet.attribute("type"), bullet.number("startAt", 1)), text);
                continue;
            }
            if (depth == 0) {
                counters = new ListNumbering();
            }
            if (bullet.exists() ? !bullet.is("buNone") : bulleted) {
                out.item(depth, Markdown.BULLET, text);
            } else {
                out.endList().paragraph(text);
            }
        }
        out.endList();
    }

    /** @param scheme such as {@code alphaLcParenR} */
    static String label(ListNumbering counters, int depth, String scheme, int start) {
        Matcher parts = SCHEME.matcher(scheme);
        boolean known = parts.matches();
        Numerals numerals = switch (known ? Objects.toString(parts.group(1), "") : "") {
            case "alphaLc" -> Numerals.LOWER_LETTER;
            case "alphaUc" -> Numerals.UPPER_LETTER;
            case "romanLc" -> Numerals.LOWER_ROMAN;
            case "romanUc" -> Numerals.UPPER_ROMAN;
            default -> Numerals.DECIMAL;
        };
        String number = "%" + (Math.min(depth, ListNumbering.LEVELS - 1) + 1);
        String pattern = switch (known ? Objects.toString(parts.group(2), "") : "") {
            case "ParenBoth" -> "(" + number + ")";
            case "ParenR" -> number + ")";
            case "Plain" -> number;
            default -> number + ".";
        };
        return counters.next(depth, new ListNumbering.Level(numerals, pattern, start));
    }

    static Grid gridOf(Xml table) {
        Grid grid = new Grid();
        for (Xml row : table.all("tr")) {
            grid.row(false);
            row.all("tc").stream()
                    .filter(cell -> !cell.flag("hMerge") && !cell.flag("vMerge"))
                    .forEach(cell -> grid.cell(linesOf(cell), cell.number("gridSpan", 1), cell.number("rowSpan", 1)));
        }
        return grid;
    }

    /** @param symbolFont holds for the run's private characters alone */
    static void add(String run, Look look, String symbolFont, Runs text) {
        Look symbols = SymbolFonts.isSymbolic(symbolFont) ? look.inFont(symbolFont) : look;
        run.codePoints().forEach(c -> text.add(Character.toString(c), SymbolFonts.isPrivate(c) ? symbols : look));
    }

    private static Xml bulletOf(Xml style) {
        return Stream.of("buAutoNum", "buChar", "buBlip", "buNone")
                .map(style::at)
                .filter(Xml::exists)
                .findFirst()
                .orElse(Xml.NONE);
    }

    private static String textOf(Xml paragraph) {
        Runs text = new Runs();
        for (Xml run : paragraph.children()) {
            Xml style = run.at("rPr");
            String baseline = style.attribute("baseline");
            Look look = new Look(
                    style.attribute("strike").matches("sngStrike|dblStrike"),
                    Look.Script.ofRise(baseline.matches("0*+%?") ? 0 : baseline.startsWith("-") ? -1 : 1),
                    style.at("latin").attribute("typeface"));
            add(run.at("t").text(), look, style.at("sym").attribute("typeface"), text);
            text.add(run.is("br") ? "\n" : "");
            if (run.is("m") || run.is("AlternateContent")) {
                run.all("oMath").forEach(math -> text.add(Equations.textOf(math)));
            }
        }
        return text.take();
    }
}
