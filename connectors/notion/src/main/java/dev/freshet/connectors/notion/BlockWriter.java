package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Writes blocks as Markdown. A type that it does not know gives its text, its caption and its children. */
record BlockWriter(Markdown out) {

    void write(List<Block> blocks) {
        int number = 0;
        for (Block block : blocks) {
            number = block.type().equals("numbered_list_item")
                    ? block.value().path("list_start_index").asInt(number + 1)
                    : 0;
            write(block, number);
        }
    }

    private void write(Block block, int number) {
        JsonNode value = block.value();
        switch (block.type()) {
            case "heading_1", "heading_2", "heading_3", "heading_4" -> {
                out.heading(
                        Integer.parseInt(block.type().substring("heading_".length())),
                        RichText.plain(value.path("rich_text")));
                write(block.children());
            }
            case "bulleted_list_item" -> out.item(Markdown.BULLET, () -> body("", block));
            case "numbered_list_item" -> out.item(number + ".", () -> body("", block));
            case "to_do" ->
                out.item(Markdown.BULLET, () -> body(value.path("checked").asBoolean(false) ? "[x] " : "[ ] ", block));
            case "quote", "callout" -> out.quote(() -> body("", block));
            case "code" ->
                out.code(languageOf(value), RichText.plain(value.path("rich_text")))
                        .inlineParagraph(RichText.inline(value.path("caption")));
            case "equation" -> out.code("math", text(value, "/expression"));
            case "table" -> table(block);
            case "bookmark", "embed", "link_preview" -> body(Inline.escape(text(value, "/url")), block);
            // A file's own address is left out: it is a credential, and changes with every reading.
            case "file" -> body(Inline.escape(text(value, "/name")), block);
            case "meeting_notes" -> body(RichText.inline(value.path("title")), block);
            default -> body("", block);
        }
    }

    private void body(String lead, Block block) {
        out.inlineParagraph(lead + RichText.inline(block.value().path("rich_text")));
        out.inlineParagraph(RichText.inline(block.value().path("caption")));
        write(block.children());
    }

    private void table(Block table) {
        List<List<String>> rows = new ArrayList<>();
        if (!table.value().path("has_column_header").asBoolean(false)) {
            // Its first row would otherwise be taken to name the cells of all the others.
            rows.add(List.of());
        }
        table.children()
                .forEach(row -> rows.add(row.value()
                        .path("cells")
                        .valueStream()
                        .map(RichText::inline)
                        .toList()));
        out.inlineTable(rows);
    }

    private static String languageOf(JsonNode code) {
        String language = text(code, "/language");
        return language.equals("plain text") ? "" : language.replaceAll("[ /]", "-");
    }
}
