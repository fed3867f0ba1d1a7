package dev.freshet.extraction.code;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Walks the declarations of a language with braces. It enters types and skips the bodies of functions, so local
 * classes and lambdas stay with the function that has them.
 */
final class BraceSymbols {
    private static final int MAX_NESTING = 32;
    private static final Pattern CONTINUATION = Pattern.compile("[{.:?=|&]|(?:extends|implements|where|with)\\b");
    private static final Pattern WRAPPER = Pattern.compile(
            "[;!(\\s]++(?:async\\s*+)?(?:function\\s*+\\w*+\\s*+\\([^()]*+\\)|\\([^()]*+\\)\\s*+=>)\\s*+\\{");

    private final MaskedCode masked;
    private final String code;
    private final Language language;
    private final Outline outline;
    private int at;

    BraceSymbols(MaskedCode masked, Language language, Outline outline) {
        this.masked = masked;
        this.code = masked.code;
        this.language = language;
        this.outline = outline;
    }

    void find() {
        while (at < code.length()) {
            members(List.of(), Declaration.Kind.NAMESPACE, 0);
        }
    }

    /** Reads up to and including the brace that closes the scope. */
    private void members(List<String> path, Declaration.Kind scope, int nesting) {
        while (at < code.length()) {
            char c = code.charAt(at);
            if (c == '}') {
                at++;
                return;
            } else if (Character.isWhitespace(c) || ";,)]".indexOf(c) >= 0) {
                at++;
            } else if (!enterWrapper(path, nesting)) {
                member(path, scope, nesting);
            }
        }
    }

    /** Older JavaScript puts a whole file in a function that is called at once. */
    private boolean enterWrapper(List<String> path, int nesting) {
        Matcher wrapper = WRAPPER.matcher(code).region(at, Math.min(code.length(), at + 300));
        if (!language.isScript() || nesting >= MAX_NESTING || !wrapper.lookingAt()) {
            return false;
        }
        at = wrapper.end();
        members(path, Declaration.Kind.NAMESPACE, nesting + 1);
        return true;
    }

    private void member(List<String> path, Declaration.Kind scope, int nesting) {
        int start = at;
        skipHeader(scope);
        boolean hasBody = at < code.length() && code.charAt(at) == '{';
        Optional<Declaration> found = Declaration.of(code.substring(start, at), hasBody, scope, language);
        List<String> inner = path;
        for (String name : found.map(Declaration::names).orElse(List.of())) {
            inner = Outline.below(inner, name);
        }
        if (inner.size() > path.size()) {
            outline.add(masked.withComments(start), inner);
        } else if (Character.isLetter(code.charAt(start)) || code.charAt(start) == '@' || code.charAt(start) == '[') {
            outline.resume(masked.withComments(start), path);
        }
        Declaration.Kind kind = found.map(Declaration::kind).orElse(Declaration.Kind.LEAF);
        if (hasBody && kind != Declaration.Kind.LEAF && nesting < MAX_NESTING) {
            at++;
            members(inner, kind, nesting + 1);
        } else if (hasBody) {
            skipBlock();
            skipRest(scope);
        }
        at = Math.max(at, start + 1);
    }

    /** Stops at the brace of a body, or at the end of a statement that has none. */
    private void skipHeader(Declaration.Kind scope) {
        int start = at;
        int depth = 0;
        int lineStart = at;
        char last = ' ';
        for (; at < code.length(); at++) {
            char c = code.charAt(at);
            if (c == '(' || c == '[') {
                depth++;
            } else if (c == ')' || c == ']') {
                depth = Math.max(0, depth - 1);
            } else if (c == '{' && (depth > 0 || isTypeLiteral(last, scope, start))) {
                skipBlock();
                at--;
            } else if (c == '{'
                    || c == '}'
                    || (depth == 0 && (c == ';' || (c == ',' && scope == Declaration.Kind.OBJECT)))) {
                return;
            } else if (c == '\n' && depth == 0 && lineStart >= 0) {
                if (endsStatement(last, lineStart)) {
                    return;
                }
                lineStart = -1;
            }
            if (!Character.isWhitespace(c)) {
                last = c;
                lineStart = lineStart < 0 ? at : lineStart;
            }
        }
    }

    /** As in {@code f(): {a: string} {…}} and {@code func f() interface{} {…}}. */
    private boolean isTypeLiteral(char last, Declaration.Kind scope, int start) {
        if (language == Language.GO) {
            return code.startsWith("func", start)
                    && (code.startsWith("interface{", at - 9) || code.startsWith("struct{", at - 6));
        }
        return language == Language.TYPESCRIPT && scope != Declaration.Kind.OBJECT && ":<|&,".indexOf(last) >= 0;
    }

    private boolean endsStatement(char last, int lineStart) {
        if (language.family != Language.Family.BRACES_AND_LINES || ",=.:|&+(<".indexOf(last) >= 0) {
            return false;
        }
        int next = at;
        while (next < code.length() && Character.isWhitespace(code.charAt(next))) {
            next++;
        }
        boolean onlyAnnotations = code.charAt(lineStart) == '@'
                && Declaration.flatten(code.substring(lineStart, at)).isBlank();
        boolean arrow = last == '>' && code.startsWith("=>", code.lastIndexOf('>', at) - 1);
        return !onlyAnnotations
                && !arrow
                && !CONTINUATION.matcher(code).region(next, code.length()).lookingAt();
    }

    private void skipBlock() {
        int depth = 0;
        do {
            char c = code.charAt(at++);
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
        } while (depth > 0 && at < code.length());
    }

    /** What follows a block and still belongs to it, such as a property's initial value. */
    private void skipRest(Declaration.Kind scope) {
        while (at < code.length() && code.charAt(at) == ' ') {
            at++;
        }
        if (at < code.length() && (code.charAt(at) == '=' || code.charAt(at) == '.')) {
            skipHeader(scope);
        }
    }
}
