package dev.freshet.connectors.confluence;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

class StorageFormatTest {
    private final StorageFormat storage =
            new StorageFormat("https://example.com/wiki", account -> account.equals("1") ? "Grace" : "");

    @Test
    @DisplayName("Field case 21: code is intact and without its parameters, and a table in a panel keeps its headers")
    void shouldKeepCodeAndTablesWithinMacros() throws IOException {
        String markdown = storage.toMarkdown("""
                <ac:structured-macro ac:name="code"><ac:parameter ac:name="language">java</ac:parameter>
                <ac:parameter ac:name="theme">Midnight</ac:parameter>
                <ac:plain-text-body><![CDATA[if (a < b && c[d[0]]]]><![CDATA[> 1) {
                    List<String> e = "&amp;";
                }]]></ac:plain-text-body></ac:structured-macro>
                <ac:structured-macro ac:name="info"><ac:parameter ac:name="title">Limits</ac:parameter><ac:rich-text-body>
                <table><tbody><tr><th><p>Plan</p></th><th>Calls</th></tr><tr><td>Free</td><td>100</td></tr></tbody></table>
                </ac:rich-text-body></ac:structured-macro>
                """);

        assertThat(markdown).isEqualTo("""
                ```java
                if (a < b && c[d[0]]> 1) {
                    List<String> e = "&amp;";
                }
                ```

                Limits

                | Plan | Calls |
                | --- | --- |
                | Free | 100 |
                """);
    }

    @Test
    void shouldWriteLinksMentionsAndTasksAndOnlyNameAnIncludedPage() throws IOException {
        String markdown = storage.toMarkdown("""
                <ac:layout><ac:layout-section><ac:layout-cell>
                <p>Caf&eacute;&nbsp;<ac:link><ri:user ri:account-id="1"/></ac:link>, <ac:link><ri:page ri:content-title="Refunds"/></ac:link>,
                <ac:link><ri:page ri:content-title="Hidden"/><ac:plain-text-link-body><![CDATA[the rules]]></ac:plain-text-link-body></ac:link>,
                <a href="/wiki/x/1">more</a> by <time datetime="2026-03-01"/>
                <ac:structured-macro ac:name="jira"><ac:parameter ac:name="serverId">9f</ac:parameter><ac:parameter ac:name="key">PAY-123</ac:parameter></ac:structured-macro>
                <ac:placeholder>Type here</ac:placeholder></p>
                <ac:task-list><ac:task><ac:task-id>7</ac:task-id><ac:task-status>complete</ac:task-status><ac:task-body>ship</ac:task-body></ac:task></ac:task-list>
                <ac:structured-macro ac:name="include"><ac:parameter ac:name=""><ac:link><ri:page ri:content-title="Terms"/></ac:link></ac:parameter></ac:structured-macro>
                <ac:adf-extension><ac:adf-node type="panel"><ac:adf-attribute key="panel-type">note</ac:adf-attribute><ac:adf-content><p>Once</p></ac:adf-content></ac:adf-node><ac:adf-fallback><p>Once</p></ac:adf-fallback></ac:adf-extension>
                </ac:layout-cell></ac:layout-section></ac:layout>
                """);

        assertThat(markdown).isEqualTo("""
                Café @Grace, Refunds, the rules, [more](https://example.com/wiki/x/1) by 2026-03-01 PAY-123

                - [x] ship

                Includes the page Terms

                Once
                """);
    }

    @Test
    void shouldReadEmoticonsMentionsAndStruckTextAsAReaderDoes() throws IOException {
        String storage =
                "<p><ac:emoticon ac:name='tick'/> <ac:emoticon ac:name='cross' ac:emoji-fallback=':cross_mark:'/> <ac:emoticon ac:name='blue-star' ac:emoji-fallback='\\uD83D\\uDCC6'/> <ac:link><ri:user ri:account-id='7' ri:userkey='k'/></ac:link> limit <s>500</s> 200</p>";

        assertThat(new StorageFormat("https://example.com", account -> account.equals("7") ? "Grace" : "")
                        .toMarkdown(storage))
                .contains("✅ ❌ 📆 @Grace limit 200");
    }
}
