package dev.freshet.extraction.code;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The languages that are told apart, and the file names that they go by. */
public enum Language {
    JAVA("java", Family.BRACES, "java"),
    CSHARP("csharp", Family.BRACES, "cs csx"),
    C("c", Family.BRACES, "c h"),
    CPP("cpp", Family.BRACES, "cc cpp cxx hh hpp hxx"),
    RUST("rust", Family.BRACES, "rs"),
    PHP("php", Family.BRACES, "php"),
    PROTOBUF("protobuf", Family.BRACES, "proto"),
    JAVASCRIPT("javascript", Family.BRACES_AND_LINES, "js jsx mjs cjs"),
    TYPESCRIPT("typescript", Family.BRACES_AND_LINES, "ts tsx mts cts"),
    GO("go", Family.BRACES_AND_LINES, "go"),
    KOTLIN("kotlin", Family.BRACES_AND_LINES, "kt kts"),
    SCALA("scala", Family.BRACES_AND_LINES, "scala sbt"),
    GROOVY("groovy", Family.BRACES_AND_LINES, "groovy gradle jenkinsfile"),
    SWIFT("swift", Family.BRACES_AND_LINES, "swift"),
    PYTHON("python", Family.INDENTED, "py pyi pyw"),
    RUBY("ruby", Family.INDENTED, "rb rake gemfile rakefile"),
    SQL("sql", Family.SQL, "sql ddl psql pgsql"),
    SHELL("shell", Family.FLAT, "sh bash zsh ksh"),
    POWERSHELL("powershell", Family.FLAT, "ps1 psm1"),
    BATCH("batch", Family.FLAT, "bat cmd"),
    PERL("perl", Family.FLAT, "pl pm"),
    LUA("lua", Family.FLAT, "lua"),
    R("r", Family.FLAT, "r"),
    VISUAL_BASIC("vb", Family.FLAT, "vb vbs"),
    CSS("css", Family.FLAT, "css scss less"),
    VUE("vue", Family.FLAT, "vue"),
    XML("xml", Family.FLAT, "xml xsd xsl xslt wsdl csproj"),
    TERRAFORM("terraform", Family.FLAT, "tf hcl"),
    GRAPHQL("graphql", Family.FLAT, "graphql gql"),
    DOCKERFILE("dockerfile", Family.FLAT, "dockerfile"),
    MAKE("make", Family.FLAT, "makefile mk");

    /** How its symbols are found. */
    enum Family {
        BRACES,
        /** A statement may also end with its line. */
        BRACES_AND_LINES,
        INDENTED,
        SQL,
        /** They are not. */
        FLAT
    }

    private static final Map<String, Language> BY_EXTENSION = Stream.of(values())
            .flatMap(language ->
                    Stream.of(language.extensions.split(" ", -1)).map(extension -> Map.entry(extension, language)))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
    private static final Pattern INTERPRETER = Pattern.compile("#!.{0,80}?\\b(python|node|ruby|perl|(?:ba|z|k|da)?sh)");

    final String label;
    final Family family;
    private final String extensions;

    Language(String label, Family family, String extensions) {
        this.label = label;
        this.family = family;
        this.extensions = extensions;
    }

    /** @param extension in lower case; the whole name if it has none */
    public static Optional<Language> ofExtension(String extension) {
        return Optional.ofNullable(BY_EXTENSION.get(extension));
    }

    /** By a script's {@code #!} line, or an XML declaration. */
    public static Optional<Language> ofText(String text) {
        Matcher interpreter = INTERPRETER.matcher(text);
        if (!interpreter.lookingAt()) {
            return text.startsWith("<?xml") ? Optional.of(XML) : Optional.empty();
        }
        return Optional.of(
                switch (interpreter.group(1)) {
                    case "python" -> PYTHON;
                    case "node" -> JAVASCRIPT;
                    case "ruby" -> RUBY;
                    case "perl" -> PERL;
                    default -> SHELL;
                });
    }

    boolean isScript() {
        return this == JAVASCRIPT || this == TYPESCRIPT;
    }
}
