package dev.freshet.query.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkupTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            Ask in {% channel "payroll" %} first.                         | Ask in payroll first.
            See [the guide]({% page "/guides/leave/" %}).                 | See the guide.
            {% include "alert.html" level:"warning" text:"Badges on!" %}  | Badges on!
            {% capture note %}Doors shut at six.{% endcapture %}          | Doors shut at six.
            {{< hint >}}Save first.{{< /hint >}}                          | Save first.
            Welcome to {{ site.name }}.{: .lead}                          | Welcome to site.name.
            {% if staff %}Enter.{% endif %}{% comment %}No{% endcomment %} | Enter.
            Mail <a href="mailto:hr@example.com">HR</a>,<br>or call.      | Mail [HR](mailto:hr@example.com), or call.
            <a href="javascript:run()">Go</a><script>run()</script>       | Go
            <p>Run <code>make</code> &amp; wait<!-- todo --></p>          | Run `make` & wait
            <td>Floor</td><td><b>35</b></td></tr></table>                 | Floor: 35
            """)
    void shouldKeepTheWordsAndDropTheTags(String stored, String readable) {
        assertThat(Markup.hasTags(stored)).isTrue();
        assertThat(Markup.readable(stored)).isEqualTo(readable);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Return a List<String> or a Pair<A> for <your name>, if a < b.",
                "Write `<br>` or `{% include \"x\" %}`.",
                "```html\n<table><tr><td>{{ cell }}</td></tr></table>\n```",
                "Use ${{ secrets.TOKEN }} and <https://example.com>."
            })
    void shouldLeaveCodeAndWhatOnlyLooksLikeATag(String text) {
        assertThat(Markup.readable(text)).isEqualTo(text);
    }

    @Test
    void shouldMakeATableOfOneWithHeadingsAndStepsOfANumberedList() {
        assertThat(Markup.readable("""
                        <table>
                          <tr><th>Plan</th><th>Seats</th></tr>
                          <tr><td>Hazel</td>
                              <td>40</td></tr>
                        </table>
                        <ol><li>Pick.</li> <li>Pay.</li></ol>"""))
                .isEqualTo("| Plan | Seats |\n| --- | --- |\n| Hazel | 40 |\n\n1. Pick.\n2. Pay.");
    }
}
