package dev.freshet.extraction;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.extraction.code.CodeReader;
import dev.freshet.extraction.code.Language;
import dev.freshet.extraction.config.ConfigReader;
import dev.freshet.extraction.markup.AsciiDocReader;
import dev.freshet.extraction.markup.MarkdownReader;
import dev.freshet.extraction.markup.RstReader;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.XmlSpreadsheetReader;
import dev.freshet.schemas.avro.Syntax;
import java.util.Optional;
import java.util.regex.Pattern;

/** Picks the reader for a text. What the text plainly is counts for more than its name. */
final class TextFormats {
    private static final int HEAD_CHARS = 4096;
    private static final Pattern HTML_PAGE = Pattern.compile(
            "(?is)\\s*+(?:<\\?xml[^>]*+>\\s*+)?(?:<!--.{0,1000}?-->\\s*+){0,3}<(?:!doctype\\s++html|html|head)[\\s>]");
    private static final Pattern HTML_PART = Pattern.compile("(?i)\\s*+<(?:table|body|meta|div|style|h1|p)[\\s>]");

    private TextFormats() {}

    static Content read(FileName name, String text) {
        if (XmlSpreadsheetReader.recognises(text)) {
            return XmlSpreadsheetReader.read(text);
        }
        Optional<Language> language = Language.ofExtension(name.extension());
        boolean isPage = starts(HTML_PAGE, text);
        if (language.isPresent() && !(isPage && language.get() == Language.XML)) {
            return CodeReader.read(text, language.get());
        }
        if (isPage) {
            return Html.document(text);
        }
        return switch (name.extension()) {
            case "md", "markdown", "mdx", "mdown", "mkd" -> MarkdownReader.read(text);
            case "adoc", "asciidoc" -> AsciiDocReader.read(text);
            case "rst", "rest" -> RstReader.read(text);
            case "html", "htm", "xhtml" -> text.indexOf('<') >= 0 ? Html.document(text) : unnamed(text);
            case "csv", "tsv", "tab", "psv", "xls", "xlsx" -> table(text);
            case "json", "jsonc", "json5", "jsonl", "ndjson", "avsc" -> ConfigReader.json(text);
            case "yaml", "yml" -> ConfigReader.yaml(text);
            case "properties", "toml", "ini" -> ConfigReader.properties(text, name.extension());
            case "txt", "text" -> data(text).orElseGet(() -> plain(text));
            case "log" -> plain(text);
            default -> unnamed(text);
        };
    }

    /** Programs export HTML, and much else, under a spreadsheet's name. */
    private static Content table(String text) {
        if (starts(HTML_PART, text)) {
            return Html.document(text);
        }
        return ConfigReader.looksLikeJson(text) ? ConfigReader.json(text) : CsvReader.read(text);
    }

    private static Content unnamed(String text) {
        if (starts(HTML_PART, text)) {
            return Html.document(text);
        }
        return Language.ofText(text)
                .map(language -> CodeReader.read(text, language))
                .or(() -> data(text))
                .orElseGet(() -> MarkdownReader.looksLikeMarkdown(text) ? MarkdownReader.read(text) : plain(text));
    }

    private static Optional<Content> data(String text) {
        if (ConfigReader.looksLikeJson(text)) {
            return Optional.of(ConfigReader.json(text));
        }
        return CsvReader.looksLikeTable(text) ? Optional.of(CsvReader.read(text)) : Optional.empty();
    }

    private static Content plain(String text) {
        return new Content(text).syntax(Syntax.PLAIN).firstLine(1);
    }

    private static boolean starts(Pattern pattern, String text) {
        return pattern.matcher(text)
                .region(0, Math.min(text.length(), HEAD_CHARS))
                .lookingAt();
    }
}
