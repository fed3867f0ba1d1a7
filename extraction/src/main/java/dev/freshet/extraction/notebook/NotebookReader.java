package dev.freshet.extraction.notebook;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.markup.MarkdownReader;
import dev.freshet.extraction.parts.Parts;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads a Jupyter notebook as its cells: prose, code, and the output that is text. */
public final class NotebookReader {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final Pattern START = Pattern.compile("\\s*+\\{\\s*+\"(?:cells|metadata|nbformat\\w*+)\"");
    private static final Pattern BASE64 = Pattern.compile(
            "data:[\\w/+.=;-]{0,80}base64,[A-Za-z0-9+/=]*+(?:\\n[A-Za-z0-9+/=]{20,}+)*+|(?<![A-Za-z0-9+/])[A-Za-z0-9+/]{200,}+=*+");
    private static final Pattern COLOUR = Pattern.compile("\u001b\\[[\\d;]*+[A-Za-z]");
    /** What Python prints for a picture or a widget: {@code <Figure size 640x480>}. */
    private static final Pattern STAND_IN = Pattern.compile("\\[?<[^\\n]*>]?\\s*+");

    private final Markdown out = new Markdown();
    private final String language;
    private final Parts parts;

    private NotebookReader(String language, Parts parts) {
        this.language = language;
        this.parts = parts;
    }

    /** For a notebook under another name. */
    public static boolean recognises(String text) {
        return START.matcher(text).lookingAt() && text.contains("\"nbformat\"") && text.contains("\"cell_type\"");
    }

    public static Content read(String text, Parts parts) throws UnreadableException {
        JsonNode notebook;
        try {
            notebook = JSON.readTree(text);
        } catch (JacksonException e) {
            throw UnreadableException.damaged("The notebook is damaged or incomplete: it is not well-formed JSON");
        }
        if (!notebook.has("cells") && !notebook.has("worksheets")) {
            throw UnreadableException.unusable("The file's format is not supported: a notebook has cells");
        }
        String language = textOf(notebook.at("/metadata/language_info/name"));
        NotebookReader reader = new NotebookReader(
                language.isEmpty() ? textOf(notebook.at("/metadata/kernelspec/language")) : language, parts);
        notebook.path("cells").forEach(reader::cell);
        notebook.path("worksheets").forEach(sheet -> sheet.path("cells").forEach(reader::cell));
        String markdown = reader.out.toString();
        return new Content(markdown)
                .type("notebook")
                .title(MarkdownReader.read(markdown).title());
    }

    private void cell(JsonNode cell) {
        String source = textOf(cell.path(cell.has("source") ? "source" : "input"));
        switch (textOf(cell.path("cell_type"))) {
            case "markdown" -> out.embed(source, 0);
            case "heading" -> out.heading(cell.path("level").asInt(1), source);
            case "code" -> out.code(language, source);
            default -> out.paragraph(source);
        }
        cell.path("outputs").forEach(this::output);
    }

    private void output(JsonNode output) {
        JsonNode data = output.path("data");
        String plain = textOf(data.has("text/plain") ? data.path("text/plain") : output.path("text"));
        int start = out.offset();
        if (data.has("text/markdown")) {
            out.embed(textOf(data.path("text/markdown")), 0);
        } else if (data.has("text/html")) {
            Html.message(textOf(data.path("text/html")), out);
        } else if (output.has("ename")) {
            out.code("", textOf(output.path("ename")) + ": " + textOf(output.path("evalue")));
        }
        if (out.offset() == start && !STAND_IN.matcher(plain).matches()) {
            out.code("", plain);
        }
        if (out.offset() == start && data.propertyNames().stream().anyMatch(type -> type.startsWith("application/"))) {
            parts.unread("interactive output");
        }
    }

    /** A text is a string, or a list of its lines. */
    private static String textOf(JsonNode node) {
        String text = node.isArray()
                ? node.valueStream().map(line -> line.stringValue("")).collect(Collectors.joining())
                : node.stringValue("");
        return BASE64.matcher(COLOUR.matcher(text).replaceAll("")).replaceAll("");
    }
}
