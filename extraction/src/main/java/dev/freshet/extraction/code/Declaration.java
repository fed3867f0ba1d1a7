package dev.freshet.extraction.code;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a statement declares, to judge by the text before its body.
 *
 * @param names what it adds to the section path. A Go method adds its receiver's type too, and a namespace nothing.
 */
record Declaration(Kind kind, List<String> names) {
    enum Kind {
        NAMESPACE,
        TYPE,
        /** A JavaScript object, whose members end at commas. */
        OBJECT,
        /** Nothing within it is a symbol. */
        LEAF
    }

    private static final int MAX_HEADER_CHARS = 400;
    private static final String NAME = "(?<![\\p{L}\\w$#~])([\\p{L}_$#~][\\p{L}\\w$]*+)";
    private static final Pattern ANNOTATION =
            Pattern.compile("@(?!interface\\b)[\\w.:]++(?:\\(\\))?|^(?:\\s*+#?\\[])++");
    private static final Pattern GENERICS = Pattern.compile("<[^<>]*+>");
    private static final Pattern NAMESPACE =
            Pattern.compile("^(?:\\w++ )?(?:namespace|module|mod|extern)\\b[^=(]*+$|^companion object$");
    private static final Pattern TYPE =
            Pattern.compile("^[^=(]*?\\b(?:enum class|enum struct|record class|record struct|class"
                    + "|interface|enum|record|struct|trait|object|protocol|extension|union|message|service|impl(?: \\S++ for)?) ++"
                    + NAME);
    private static final Pattern ALIAS = Pattern.compile("^(?:export |declare |pub )*+type " + NAME);
    private static final Pattern GO_METHOD =
            Pattern.compile("func\\s*+\\((?:\\s*+\\w++\\s++)?\\*?\\s*+(\\w++)[^)]*+\\)\\s*+" + NAME);
    private static final Pattern FUNCTION =
            Pattern.compile("^[^=(]*?\\b(?:function ?\\*?|fun|func|fn|def) ++(?:\\w++\\.)?" + NAME);
    private static final Pattern ASSIGNED_FUNCTION = Pattern.compile(
            "^[^=(:]*?" + NAME + " ?(?::[^=]*+)?[=:] ?(?:async ?)?(?:function\\b|(?:\\(\\)(?: ?:[^=]*+)?|\\w++) ?=>)");
    private static final Pattern ASSIGNED_OBJECT =
            Pattern.compile("^(?:export )?(?:const|let|var) " + NAME + " ?(?::[^=]*+)?=$");
    private static final Pattern METHOD = Pattern.compile("^[^=(]*?(?:(\\w++)::)?" + NAME + " ?\\(\\)");
    private static final Pattern TUPLE_RESULT =
            Pattern.compile("\\b(?:public|private|protected|internal|static) \\(\\) (?=\\w)");
    private static final Set<String> NOT_NAMES = Set.of(
            "if",
            "for",
            "foreach",
            "while",
            "switch",
            "catch",
            "using",
            "lock",
            "synchronized",
            "try",
            "function",
            "public",
            "private",
            "protected",
            "internal",
            "static",
            "async",
            "extends",
            "implements",
            "return");

    static Optional<Declaration> of(String header, boolean hasBody, Kind scope, Language language) {
        Matcher method = GO_METHOD.matcher(header);
        if (language == Language.GO && method.lookingAt()) {
            return Optional.of(new Declaration(Kind.LEAF, List.of(method.group(1), method.group(2))));
        }
        String flat = flatten(header);
        if (hasBody
                && (NAMESPACE.matcher(flat).find()
                        || flat.equals("export default")
                        || flat.equals("module.exports ="))) {
            return Optional.of(
                    new Declaration(NAMESPACE.matcher(flat).find() ? Kind.NAMESPACE : Kind.OBJECT, List.of()));
        }
        boolean isC = language == Language.C || language == Language.CPP;
        Optional<Declaration> found = named(ALIAS, flat, Kind.LEAF).or(() -> named(FUNCTION, flat, Kind.LEAF));
        if (found.isEmpty()
                && (isC ? hasBody && !flat.contains("()") && !flat.contains("=") : hasBody || flat.contains("()"))) {
            found = named(TYPE, flat, Kind.TYPE).filter(type -> isKeywordHere(flat, type, language));
        }
        if (language.isScript()) {
            found = found.or(() -> named(ASSIGNED_FUNCTION, flat, Kind.LEAF))
                    .or(() -> hasBody ? named(ASSIGNED_OBJECT, flat, Kind.OBJECT) : Optional.empty());
        }
        boolean mayBeMethod =
                language.family == Language.Family.BRACES || language == Language.GROOVY || scope != Kind.NAMESPACE;
        boolean isDefined = hasBody || (language == Language.CSHARP && flat.contains("=>"));
        return found.or(() -> mayBeMethod && isDefined ? method(flat) : Optional.empty());
    }

    /** In C#, {@code object} is a type that a method can return. */
    private static boolean isKeywordHere(String flat, Declaration type, Language language) {
        return language != Language.CSHARP
                || !flat.contains("object " + type.names().get(0));
    }

    private static Optional<Declaration> method(String flat) {
        Matcher method = METHOD.matcher(TUPLE_RESULT.matcher(flat).replaceFirst(""));
        if (!method.find() || NOT_NAMES.contains(method.group(2))) {
            return Optional.empty();
        }
        String owner = method.group(1);
        return Optional.of(
                new Declaration(Kind.LEAF, owner == null ? List.of(method.group(2)) : List.of(owner, method.group(2))));
    }

    private static Optional<Declaration> named(Pattern pattern, String flat, Kind kind) {
        Matcher name = pattern.matcher(flat);
        return name.find() && !NOT_NAMES.contains(name.group(1))
                ? Optional.of(new Declaration(kind, List.of(name.group(1))))
                : Optional.empty();
    }

    /** On one line, with empty brackets, and without annotations and type parameters. */
    static String flatten(String header) {
        StringBuilder outer = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < header.length() && outer.length() < MAX_HEADER_CHARS; i++) {
            char c = Character.isWhitespace(header.charAt(i)) ? ' ' : header.charAt(i);
            depth -= depth > 0 && ")]}".indexOf(c) >= 0 ? 1 : 0;
            if (depth == 0 && (c != ' ' || (!outer.isEmpty() && outer.charAt(outer.length() - 1) != ' '))) {
                outer.append(c);
            }
            depth += "([{".indexOf(c) >= 0 ? 1 : 0;
        }
        String flat = ANNOTATION.matcher(outer).replaceAll("");
        for (int level = 0; level < 4 && flat.indexOf('<') >= 0; level++) {
            flat = GENERICS.matcher(flat).replaceAll("");
        }
        return flat.strip();
    }
}
