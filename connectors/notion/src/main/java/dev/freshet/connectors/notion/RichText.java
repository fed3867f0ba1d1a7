package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.extract.markdown.Inline;
import tools.jackson.databind.JsonNode;

/** Reads Notion's arrays of styled runs. Links and code are kept, struck-out runs are left out, and other styles are dropped. */
final class RichText {
    private RichText() {}

    static String plain(JsonNode runs) {
        return runs.valueStream().map(RichText::textOf).collect(joining());
    }

    static String inline(JsonNode runs) {
        StringBuilder out = new StringBuilder();
        // Plain runs are escaped together, since markup could begin in one and end in another.
        StringBuilder plain = new StringBuilder();
        for (JsonNode run : runs) {
            String words = textOf(run);
            String link = text(run, "/href");
            boolean code = run.at("/annotations/code").asBoolean(false);
            if (words.isBlank() || (!code && link.isEmpty())) {
                plain.append(words);
                continue;
            }
            plain.append(words, 0, words.length() - words.stripLeading().length());
            out.append(Inline.escape(plain.toString())).append(code ? Inline.code(words) : Inline.link(words, link));
            plain.setLength(0);
            plain.append(words, words.stripTrailing().length(), words.length());
        }
        return out.append(Inline.escape(plain.toString())).toString();
    }

    private static String textOf(JsonNode run) {
        if (run.at("/annotations/strikethrough").asBoolean(false)) {
            return "";
        }
        String title = text(run, "/mention/link_mention/title");
        return title.isEmpty() ? text(run, "/plain_text") : title;
    }
}
