package dev.freshet.extraction.code;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names each CREATE and ALTER statement by its object. Statements within a routine stay with the routine. */
final class SqlSymbols {
    private static final String PART = "(?:[\\p{L}\\w$#]++|\"[^\"\\n]{1,128}\"|`[^`\\n]{1,128}`|\\[[^]\\n]{1,128}])";
    private static final Pattern DEFINITION = Pattern.compile("(?i)(?:create|alter)\\s++(?:[\\w=@`%]++\\s++){0,5}?"
            + "(?:(table|view|index|type|sequence|schema|domain|policy)|function|procedure|proc|trigger|package(?:\\s++body)?)"
            + "\\s++(?:concurrently\\s++)?(?:if\\s++(?:not\\s++)?exists\\s++)?(?:only\\s++)?(" + PART + "(?:\\." + PART
            + "){0,3})");
    private static final Pattern TOKEN =
            Pattern.compile("(?im)^(?:go|/)[ \\t]*+$|;|\\bbegin\\s*+(?:;|tran\\w*+|work\\b)"
                    + "|\\bend\\s++(?:if|loop|while|repeat|case)\\b|[\\w$#@.]++");

    private final MaskedCode masked;
    private final Outline outline;
    private boolean inRoutine;
    /** Whether a semicolon outside blocks ends the statement. It does not in T-SQL's routines without BEGIN. */
    private boolean mayEnd = true;

    private boolean ended = true;
    private int depth;

    SqlSymbols(MaskedCode masked, Outline outline) {
        this.masked = masked;
        this.outline = outline;
    }

    void find() {
        Matcher token = TOKEN.matcher(masked.code);
        while (token.find()) {
            String word = token.group().strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
            if (word.equals("go") || word.equals("/")) {
                end();
            } else if (word.equals(";")) {
                if (depth == 0 && mayEnd) {
                    end();
                }
            } else if (!((word.equals("create") || word.equals("alter")) && define(token.start()))) {
                follow(word, token.start());
            }
        }
    }

    private boolean define(int start) {
        Matcher definition = DEFINITION.matcher(masked.code).region(start, masked.code.length());
        if (!definition.lookingAt() || (inRoutine && definition.group(1) != null && (depth > 0 || !mayEnd))) {
            return false;
        }
        String name = masked.source(definition.start(2), definition.end(2)).replaceAll("[\"`\\[\\]]", "");
        outline.add(masked.withComments(start), List.of(name));
        inRoutine = definition.group(1) == null;
        mayEnd = !inRoutine;
        ended = false;
        depth = 0;
        return true;
    }

    private void follow(String word, int start) {
        if (ended && !word.equals("delimiter") && !word.startsWith("$")) {
            outline.resume(masked.withComments(start), List.of());
            ended = false;
        }
        if (inRoutine) {
            switch (word) {
                case "begin", "case" -> depth++;
                case "end", "end case", "end$$" -> depth = Math.max(0, depth - 1);
                default -> {}
            }
            mayEnd |= word.equals("begin") || word.equals("language") || word.equals("each");
        }
    }

    private void end() {
        inRoutine = false;
        mayEnd = true;
        ended = true;
        depth = 0;
    }
}
