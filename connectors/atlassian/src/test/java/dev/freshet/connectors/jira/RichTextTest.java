package dev.freshet.connectors.jira;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.function.Consumer;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;

class RichTextTest {
    @Test
    void shouldWriteTheBlocksOfAdf() {
        String markdown = adf("""
                {"type": "heading", "attrs": {"level": 2}, "content": [{"type": "text", "text": "Plan"}]},
                {"type": "codeBlock", "attrs": {"language": "sql"}, "content": [{"type": "text", "text": "a <b>\\n  c"}]},
                {"type": "taskList", "content": [{"type": "taskItem", "attrs": {"state": "DONE"}, "content": [{"type": "text", "text": "ship"}]}]},
                {"type": "expand", "attrs": {"title": "Details"}, "content": [{"type": "table", "content": [
                  {"type": "tableRow", "content": [
                    {"type": "tableHeader", "content": [{"type": "text", "text": "State"}]},
                    {"type": "tableHeader", "content": [{"type": "text", "text": "Due"}]}]},
                  {"type": "tableRow", "content": [
                    {"type": "tableCell", "content": [{"type": "status", "attrs": {"text": "LATE"}}]},
                    {"type": "tableCell", "content": [{"type": "date", "attrs": {"timestamp": "1767225600000"}}]}]}]}]},
                {"type": "notYetInvented", "content": [{"type": "paragraph", "content": [
                  {"type": "text", "text": "# guide", "marks": [{"type": "link", "attrs": {"href": "https://example.com/g"}}]},
                  {"type": "placeholder", "attrs": {"text": "Type here"}},
                  {"type": "media", "attrs": {"alt": "flow.png"}},
                  {"type": "emoji", "attrs": {"shortName": ":tada:"}}]}]}
                """);

        assertThat(markdown).isEqualTo("""
                ## Plan

                ```sql
                a <b>
                  c
                ```

                - [x] ship

                Details

                | State | Due |
                | --- | --- |
                | LATE | 2026-01-01 |

                [# guide](https://example.com/g) flow.png :tada:
                """);
    }

    @Test
    void shouldWriteWikiMarkup() {
        String markdown = wiki("""
                h2. The *plan*
                Ask [~grace] about {{max_retries}} and snake_case_name, {color:red}_now_{color}.
                # first
                #* nested !flow.png|thumbnail!
                # second [^log.txt]
                {panel:title=Limits}
                ||Name||Where||
                |retries|[guide|https://example.com/a_b_c]|
                {panel}
                {code:java|title=Retry.java}
                int *a* = b[0]; // {quote}
                {code}
                bq. SELECT COUNT(*)
                """);

        assertThat(markdown).isEqualTo("""
                ## The plan

                Ask @grace about `max_retries` and snake_case_name, now.

                1. first
                   - nested flow.png
                2. second log.txt

                Limits

                | Name | Where |
                | --- | --- |
                | retries | [guide](https://example.com/a_b_c) |

                Retry.java

                ```java
                int *a* = b[0]; // {quote}
                ```

                > SELECT COUNT(*)
                """);
    }

    @Test
    void shouldKeepTheTextOfUnclosedAndEndlessMarkup() {
        assertThat(wiki("{panel:a}".repeat(5000) + "deep")).contains("deep");
        assertThat(wiki("|" + "x ".repeat(50_000) + "wide|b|")).contains("wide");
        assertThat(wiki("{code}never closed")).contains("```\nnever closed\n```");
    }

    private static String adf(String nodes) {
        return markdown(root ->
                Adf.write(FakeService.JSON.readTree("{\"type\": \"doc\", \"content\": [" + nodes + "]}"), root));
    }

    private static String wiki(String markup) {
        return markdown(root -> WikiMarkup.write(markup, root));
    }

    private static String markdown(Consumer<Element> writer) {
        Element root = new Element("div");
        writer.accept(root);
        Markdown out = new Markdown();
        Html.fragment(root, out);
        return out.toString();
    }
}
