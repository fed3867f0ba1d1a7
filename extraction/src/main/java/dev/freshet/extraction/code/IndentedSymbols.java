package dev.freshet.extraction.code;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the classes and functions of Python and Ruby by their indentation. */
final class IndentedSymbols {
    private static final int MAX_NESTING = 32;
    private static final Pattern DEFINITION = Pattern.compile(
            "(?:async\\s++)?(def|class|module)\\s++(?:self\\.)?([\\p{L}_](?:[\\p{L}\\w]|::){0,200}+[?!]?)");
    private static final Pattern CLOSING = Pattern.compile("(?:end|rescue|ensure)\\b");

    private record OpenSymbol(int indent, List<String> path, boolean isFunction) {}

    private IndentedSymbols() {}

    static void find(MaskedCode masked, Outline outline) {
        String code = masked.code;
        Deque<OpenSymbol> scopes = new ArrayDeque<>(List.of(new OpenSymbol(-1, List.of(), false)));
        int decorators = -1;
        int next;
        for (int line = 0; line < code.length(); line = next) {
            int start = line;
            while (start < code.length() && (code.charAt(start) == ' ' || code.charAt(start) == '\t')) {
                start++;
            }
            next = endOfStatement(code, start) + 1;
            if (next == start + 1
                    || CLOSING.matcher(code).region(start, code.length()).lookingAt()) {
                continue;
            }
            while (scopes.element().indent() >= start - line) {
                scopes.pop();
            }
            OpenSymbol scope = scopes.element();
            if (scope.isFunction()) {
                continue;
            }
            if (code.charAt(start) == '@') {
                decorators = decorators < 0 ? start : decorators;
                continue;
            }
            Matcher definition = DEFINITION.matcher(code).region(start, code.length());
            if (definition.lookingAt() && scopes.size() < MAX_NESTING) {
                List<String> path = Outline.below(scope.path(), definition.group(2));
                outline.add(masked.withComments(decorators < 0 ? start : decorators), path);
                scopes.push(
                        new OpenSymbol(start - line, path, definition.group(1).equals("def")));
            } else {
                outline.resume(masked.withComments(start), scope.path());
            }
            decorators = -1;
        }
    }

    /** A statement goes on while a bracket is open, or its line ends with a backslash. */
    private static int endOfStatement(String code, int start) {
        int depth = 0;
        for (int i = start; i < code.length(); i++) {
            char c = code.charAt(i);
            depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
            if (c == '\n' && depth <= 0 && (i == start || code.charAt(i - 1) != '\\')) {
                return i;
            }
        }
        return code.length();
    }
}
