package dev.freshet.connectors.extract.text;

import dev.freshet.connectors.extract.text.Look.Script;
import java.util.regex.Pattern;

/**
 * Joins formatted runs into plain text that means the same: 10⁶ is {@code 10^6}, a letter in the Symbol font is the
 * sign that it shows, and what is struck out is gone. Not thread-safe.
 */
public final class Runs {
    /** More than this is a passage that was moved up, not an exponent or a mark. */
    private static final int MAX_SCRIPT_CHARS = 24;

    private static final Pattern ONE_TERM = Pattern.compile("[-−+]?[\\p{L}\\p{N}]++(?:[.,]\\d++)*+|\\(.*\\)");
    /** Ordinals, trade marks and bracketed references read the same on the line. */
    private static final Pattern SAME_ON_THE_LINE =
            Pattern.compile("(?i)st|nd|rd|th|er|re|ère|ème|tm|sm|\\[.*|[^\\p{L}\\p{Nd}]++");

    private final StringBuilder text = new StringBuilder();
    private final StringBuilder shifted = new StringBuilder();
    private Script script = Script.BASELINE;

    public Runs add(String run) {
        return add(run, Look.PLAIN);
    }

    public Runs add(String run, Look look) {
        if (!look.leftOut() && !run.isEmpty()) {
            String shown = SymbolFonts.decode(run, look.font());
            if (look.script() != script) {
                endScript(look.script() == Script.BASELINE && Character.isDigit(shown.charAt(0)));
                script = look.script();
            }
            (script == Script.BASELINE ? text : shifted).append(shown);
        }
        return this;
    }

    public boolean isEmpty() {
        return text.isEmpty() && shifted.isEmpty();
    }

    /** The text so far, after which it starts anew. */
    public String take() {
        endScript(false);
        String taken = text.toString();
        text.setLength(0);
        return taken;
    }

    private void endScript(boolean beforeDigit) {
        if (shifted.isEmpty()) {
            return;
        }
        String run = shifted.toString();
        String term = run.strip();
        shifted.setLength(0);
        boolean afterDigit = !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
        // People search for CO2 and H2O, so a subscript is marked only where it would join a number.
        boolean marked = script == Script.SUPER
                ? !SAME_ON_THE_LINE.matcher(term).matches()
                : (afterDigit || beforeDigit) && Character.isDigit(run.charAt(0));
        if (term.isEmpty() || term.length() > MAX_SCRIPT_CHARS || !marked) {
            text.append(run);
            return;
        }
        int start = run.indexOf(term);
        String after = run.substring(start + term.length());
        boolean bare = ONE_TERM.matcher(term).matches() && !(beforeDigit && after.isEmpty());
        text.append(run, 0, start)
                .append(script == Script.SUPER ? '^' : '_')
                .append(bare ? term : "(" + term + ")")
                .append(after);
    }
}
