package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.table.CellStyle;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell's text, of which parts may have fonts of their own.
 *
 * @param looks by the offset at which each starts. Before the first, the cell's font holds.
 */
record RichString(String text, Map<Integer, Look> looks) {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    /** Without the readings that Japanese cells carry. */
    static RichString of(Xml string) {
        String plain = unescaped(string.at("t").text());
        if (!string.at("r").exists()) {
            return new RichString(plain, Map.of());
        }
        StringBuilder text = new StringBuilder(plain);
        Map<Integer, Look> looks = new HashMap<>();
        for (Xml run : string.all("r")) {
            if (run.at("rPr").exists() || !looks.isEmpty()) {
                looks.put(text.length(), lookOf(run.at("rPr")));
            }
            text.append(unescaped(run.at("t").text()));
        }
        return new RichString(text.toString(), looks);
    }

    /** @param font one of a workbook's fonts, or a run's properties */
    static Look lookOf(Xml font) {
        String alignment = font.at("vertAlign").attribute("val");
        return new Look(
                font.at("strike").isOn(),
                Look.Script.ofRise(alignment.equals("superscript") ? 1 : alignment.equals("subscript") ? -1 : 0),
                font.at("name").attribute("val") + font.at("rFont").attribute("val"));
    }

    /** The binary formats number the scripts: none, superscript, subscript. */
    static Look lookOf(boolean struck, int script, String font) {
        return new Look(struck, Look.Script.ofRise(script == 2 ? -1 : script), font);
    }

    static String unescaped(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : text;
    }

    String show(CellStyle style) {
        if (looks.isEmpty()) {
            return style.show(text);
        }
        Runs runs = new Runs();
        Look look = style.look();
        int start = 0;
        for (Map.Entry<Integer, Look> change : new TreeMap<>(looks).entrySet()) {
            int end = Math.max(start, Math.min(change.getKey(), text.length()));
            runs.add(text.substring(start, end), look);
            look = change.getValue();
            start = end;
        }
        return runs.add(text.substring(start), look).take();
    }
}
