package dev.freshet.connectors.extract.markdown;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows Markdown line by line, to tell code from headings without the cost of parsing it. */
public final class Fences {
    private static final Pattern FENCE = Pattern.compile(" {0,3}(`{3,}+(?!.*`)|~{3,}+)");

    private String open = "";

    /** Takes the next line. A fence itself counts as code. */
    public boolean isCode(String line) {
        Matcher fence = FENCE.matcher(line);
        if (!fence.lookingAt()) {
            return !open.isEmpty();
        }
        if (open.isEmpty()) {
            open = fence.group(1);
        } else if (fence.group(1).startsWith(open)
                && line.substring(fence.end()).isBlank()) {
            open = "";
        }
        return true;
    }

    /** The fence that would end the block that is open, or an empty string. */
    String closer() {
        return open;
    }

    /** The number of {@code #} marks with which a heading starts, or 0. */
    public static int headingLevel(String line) {
        int level = 0;
        while (level < line.length() && line.charAt(level) == '#') {
            level++;
        }
        return level <= 6 && level < line.length() && Character.isWhitespace(line.charAt(level)) ? level : 0;
    }
}
