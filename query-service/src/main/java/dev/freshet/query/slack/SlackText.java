package dev.freshet.query.slack;

import static dev.freshet.query.outbound.SlackMarkup.escape;
import static java.util.Objects.requireNonNull;

import dev.freshet.query.answer.Answer;
import dev.freshet.query.outbound.SlackMarkup;
import dev.freshet.query.search.Links;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes Slack's messages. */
final class SlackText {
    /** Slack's limit for a section is 3,000 characters. */
    private static final int SECTION_CHARS = 2900;

    private static final int MOST_SECTIONS = 8;

    private SlackText() {}

    static Map<String, Object> message(String plain) {
        return message(plain, List.of());
    }

    static Map<String, Object> message(Answer answer) {
        Stream<String> sources = answer.answered()
                ? answer.citations().stream().map(citation -> "[" + citation.number() + "] " + link(citation.passage()))
                : answer.nearest().stream()
                        .filter(found -> answer.isNearMiss())
                        .map(found -> "Closest: " + link(found.chunk()))
                        .distinct();
        return message(
                answer.text(),
                Stream.concat(
                                sources,
                                Stream.concat(
                                                Stream.ofNullable(answer.basis().corrected())
                                                        .map(question ->
                                                                "Showing results for: " + Limits.cut(question, 500)),
                                                answer.notes().stream())
                                        .map(SlackMarkup::escape))
                        .toList());
    }

    /** Blocks are verbatim, so Slack makes no link or mention of its own, and nothing is fetched for a preview. */
    private static Map<String, Object> message(String plain, List<String> footnotes) {
        List<Map<String, ?>> blocks = new ArrayList<>();
        String rest = escape(plain);
        while (!rest.isEmpty() && blocks.size() < MOST_SECTIONS) {
            int gap = rest.lastIndexOf(' ', SECTION_CHARS);
            int end = rest.length() <= SECTION_CHARS
                    ? rest.length()
                    : gap > 0 ? gap : Limits.cut(rest, SECTION_CHARS).length();
            blocks.add(Map.of("type", "section", "text", markup(rest.substring(0, end))));
            rest = rest.substring(end).stripLeading();
        }
        footnotes.forEach(line -> blocks.add(Map.of("type", "context", "elements", List.of(markup(line)))));
        return Map.of(
                "text",
                escape(Limits.cut(plain, SECTION_CHARS)),
                "blocks",
                blocks,
                "parse",
                "none",
                "unfurl_links",
                false,
                "unfurl_media",
                false);
    }

    private static Map<String, ?> markup(String text) {
        return Map.of("type", "mrkdwn", "text", text, "verbatim", true);
    }

    private static String link(Chunk passage) {
        DocumentInfo info = passage.getInfo();
        String label = escape(Limits.cut(info.getTitle().isBlank() ? info.getId() : info.getTitle(), 150)
                .replaceAll("\\s+", " "));
        String url = Links.to(passage);
        boolean linkable = url != null && url.matches("(?i)https?://[^\\s<>|]{1,400}");
        return (linkable ? "<" + requireNonNull(url).replace("&", "&amp;") + "|" + label + ">" : label) + " ("
                + info.getSource() + ")";
    }

    /** What a person typed, without the mention that called the bot. */
    static String typed(String markup) {
        return markup.replaceAll("<[@!][^<>]*>", " ")
                .replaceAll("<(?:[^<>|]*\\|)?([^<>]*)>", "$1")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&")
                .strip();
    }
}
