package dev.freshet.extraction.code;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds where comments and literals end. Each method gives back its argument if none starts there. */
final class Lexer {
    private static final int MAX_NESTING = 20;
    /** Bounds the search for the end of what may not be a literal at all, and so keeps a file's cost linear. */
    private static final int MAX_DOUBTFUL_CHARS = 500;

    private static final Pattern CHARACTER = Pattern.compile("'(?:\\\\.[^'\\n]{0,8}|[^'\\\\\\n])'");
    private static final Pattern DOLLAR_TAG = Pattern.compile("\\$[A-Za-z_]{0,40}\\$");
    private static final Pattern RUST_RAW = Pattern.compile("r(#{0,9})\"");
    private static final Pattern CPP_RAW = Pattern.compile("R\"(\\w{0,16})\\(");
    private static final Pattern HEREDOC = Pattern.compile("<<[<~-]['\"]?([A-Z_]{2,40})");

    private final String text;
    private final Language language;
    /** A quote of each kind is known to be unclosed up to here. */
    private final Map<Character, Integer> unclosedUntil = new HashMap<>();

    Lexer(String text, Language language) {
        this.text = text;
        this.language = language;
    }

    int endOfComment(int at) {
        boolean hashes = language.family == Language.Family.INDENTED;
        boolean toLineEnd = switch (text.charAt(at)) {
            case '#' -> hashes || isDirective(at);
            case '-' -> language == Language.SQL && text.startsWith("--", at);
            // In JSX, text such as an address stands bare.
            case '/' -> !hashes && language != Language.SQL && text.startsWith("//", at) && charAt(at - 1) != ':';
            default -> false;
        };
        if (toLineEnd) {
            return lineEnd(at);
        }
        return !hashes && text.startsWith("/*", at) ? after("*/", at + 2) : at;
    }

    private boolean isDirective(int at) {
        return switch (language) {
            case C, CPP, CSHARP -> true;
            case PHP -> charAt(at + 1) != '[';
            default -> at == 0;
        };
    }

    private int lineEnd(int at) {
        int end = text.indexOf('\n', at);
        while (end > 0 && text.charAt(end - 1) == '\\' && (language == Language.C || language == Language.CPP)) {
            end = text.indexOf('\n', end + 1);
        }
        return end < 0 ? text.length() : end;
    }

    int endOfLiteral(int at) {
        return endOfLiteral(at, 0);
    }

    private int endOfLiteral(int at, int nesting) {
        return switch (text.charAt(at)) {
            case '"' -> language == Language.SQL ? at : doubleQuoted(at, nesting);
            case '\'' -> singleQuoted(at, nesting);
            case '`' ->
                language == Language.GO
                        ? after("`", at + 1)
                        : language.isScript() ? quoted(at, "`", "${", nesting) : at;
            case '/' -> language.isScript() ? regex(at) : at;
            case '$' -> language == Language.SQL ? delimited(at, DOLLAR_TAG, Matcher::group) : at;
            case 'r' -> language == Language.RUST ? delimited(at, RUST_RAW, open -> "\"" + open.group(1)) : at;
            case 'R' -> language == Language.CPP ? delimited(at, CPP_RAW, open -> ")" + open.group(1) + "\"") : at;
            case '<' ->
                language == Language.RUBY || language == Language.PHP
                        ? delimited(at, HEREDOC, open -> open.group(1))
                        : at;
            default -> at;
        };
    }

    private int doubleQuoted(int at, int nesting) {
        String prefix = text.substring(Math.max(0, at - 2), at);
        if (language == Language.CSHARP && (prefix.endsWith("@") || prefix.equals("@$"))) {
            int end = after("\"", at + 1);
            while (charAt(end) == '"') {
                end = after("\"", end + 1);
            }
            return end;
        }
        if (text.startsWith("\"\"\"", at)) {
            if (language == Language.JAVA || language == Language.PYTHON) {
                return quoted(at, "\"\"\"", "", nesting);
            }
            int quotes = endOfQuotes(at);
            return endOfQuotes(after(
                    language == Language.CSHARP ? text.substring(at, Math.min(quotes, at + 9)) : "\"\"\"", at + 3));
        }
        String hole = switch (language) {
            case CSHARP -> prefix.endsWith("$") ? "{" : "";
            case KOTLIN, GROOVY -> "${";
            case RUBY -> "#{";
            default -> "";
        };
        return quoted(at, "\"", hole, nesting);
    }

    private int endOfQuotes(int at) {
        int end = at;
        while (charAt(end) == '"') {
            end++;
        }
        return end;
    }

    private int singleQuoted(int at, int nesting) {
        return switch (language) {
            case SQL -> sqlString(at);
            case PYTHON, GROOVY -> quoted(at, text.startsWith("'''", at) ? "'''" : "'", "", nesting);
            // After a letter it is an apostrophe in JSX.
            case JAVASCRIPT, TYPESCRIPT ->
                Character.isLetter(charAt(at - 1)) && !followsKeyword(at) ? at : quoted(at, "'", "", nesting);
            case PHP, RUBY, PROTOBUF -> quoted(at, "'", "", nesting);
            default -> {
                Matcher character = CHARACTER.matcher(text).region(at, text.length());
                yield character.lookingAt() ? character.end() : at;
            }
        };
    }

    /** Only MySQL escapes with a backslash. Elsewhere one can end a string, as in a path. */
    private int sqlString(int at) {
        int end = after("'", at + 1);
        while (end < text.length() && charAt(end - 2) == '\\' && Character.isLetter(charAt(end))) {
            end = after("'", end);
        }
        return end;
    }

    /** @param hole what opens an embedded expression, or nothing */
    private int quoted(int at, String quote, String hole, int nesting) {
        boolean oneLine =
                quote.length() == 1 && !quote.equals("`") && language != Language.RUST && language != Language.PHP;
        if (at < unclosedUntil.getOrDefault(quote.charAt(0), 0)) {
            return at;
        }
        int i = at + quote.length();
        while (i < text.length() && !(oneLine && text.charAt(i) == '\n')) {
            if (text.startsWith(quote, i)) {
                return i + quote.length();
            } else if (text.charAt(i) == '\\' || (hole.equals("{") && text.startsWith("{{", i))) {
                i += 2;
            } else if (!hole.isEmpty() && nesting < MAX_NESTING && text.startsWith(hole, i)) {
                i = endOfHole(i + hole.length(), nesting + 1);
            } else {
                i++;
            }
        }
        unclosedUntil.put(quote.charAt(0), i);
        return at;
    }

    private int endOfHole(int from, int nesting) {
        int depth = 1;
        int i = from;
        while (i < text.length() && depth > 0) {
            depth += text.charAt(i) == '{' ? 1 : text.charAt(i) == '}' ? -1 : 0;
            i = Math.max(i + 1, endOfLiteral(i, nesting));
        }
        return i;
    }

    /** A slash divides after a value, and starts a regular expression anywhere else. */
    private int regex(int at) {
        int before = at - 1;
        while (before >= 0 && Character.isWhitespace(text.charAt(before))) {
            before--;
        }
        if (before >= 0
                && "(,=:[!&|?{;".indexOf(text.charAt(before)) < 0
                && !text.startsWith("=>", before - 1)
                && !followsKeyword(before + 1)) {
            return at;
        }
        boolean inClass = false;
        int i = at + 1;
        while (i < at + MAX_DOUBTFUL_CHARS && charAt(i) != '\n') {
            char c = text.charAt(i);
            if (c == '/' && !inClass) {
                return i + 1;
            }
            inClass = c == '[' || (inClass && c != ']');
            i += c == '\\' ? 2 : 1;
        }
        return at;
    }

    private boolean followsKeyword(int at) {
        return Stream.of("return", "case", "from", "typeof")
                .anyMatch(word -> text.startsWith(word, at - word.length()));
    }

    private int delimited(int at, Pattern opening, Function<Matcher, String> closing) {
        Matcher open = opening.matcher(text).region(at, text.length());
        if (Character.isLetterOrDigit(charAt(at - 1)) || !open.lookingAt() || followsDelimiterCommand(at)) {
            return at;
        }
        return after(closing.apply(open), open.end());
    }

    /** MySQL scripts end their statements with the same {@code $$} that quotes a body in PostgreSQL. */
    private boolean followsDelimiterCommand(int at) {
        if (text.regionMatches(true, at - "DELIMITER ".length(), "DELIMITER ", 0, "DELIMITER ".length())) {
            unclosedUntil.put('$', text.length());
        }
        return text.charAt(at) == '$' && unclosedUntil.containsKey('$');
    }

    private int after(String closing, int from) {
        int found = text.indexOf(closing, from);
        return found < 0 ? text.length() : found + closing.length();
    }

    private char charAt(int index) {
        return index < 0 || index >= text.length() ? '\n' : text.charAt(index);
    }
}
