package dev.freshet.connectors.extract.html;

import static dev.freshet.extraction.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlTest {
    private static final URI BASE = URI.create("https://example.com/docs/leave.html");

    @Test
    void shouldKeepTheContentAndDropWhatEveryPageRepeats() {
        Content page = read("a.html", """
                <title>Leave</title><header>Acme intranet</header><nav><a href=/>Home</a></nav>
                <div class="left sidebar"><a href=a>Pay</a> <a href=b>Travel</a></div>
                <h1>Leave<a href="#leave">¶</a></h1><p>You get <b>25</b> days.<script>x()</script>
                <section id=navigation><h2>Navigation</h2><p>See <a href=c>the map of the building</a></section>
                <p hidden>Draft<div class=footer>© Acme</div>""");

        assertThat(page.title()).isEqualTo("Leave");
        assertThat(page.text())
                .isEqualTo("# Leave\n\nYou get 25 days.\n\n## Navigation\n\nSee the map of the building\n");
    }

    @Test
    void shouldTakeTheMainElementWhereThereIsOne() {
        assertThat(read("a.html", "<div>Offers of the week</div><main><p>Text</main>")
                        .text())
                .isEqualTo("Text\n");
    }

    @Test
    void shouldKeepListsCodeAndLinksOfAFragment() {
        String markdown = Html.fragment("""
                <nav>Kept</nav><ol start=3><li>Run <code>a_b *</code><ul><li><a href="x">deep</a></ul>
                <li><pre><code class="language-sh">if a &lt; b
                  go</code></pre></ol><blockquote><p>One<p>Two</blockquote>""", BASE.toString());

        assertThat(markdown).isEqualTo("""
                Kept

                3. Run `a_b *`
                   - [deep](https://example.com/docs/x)
                4. ```sh
                   if a < b
                     go
                   ```

                > One
                >
                > Two
                """);
    }

    @Test
    void shouldGiveEveryRowTheCellsThatSpanIt() {
        String markdown = Html.fragment("""
                <table><caption>Prices</caption><tr><th rowspan=2>Plan<th colspan=2>Price<tr><th>EUR<th>USD
                <tr><td rowspan=2>Pro<td>9<td><p>10<p>a|b<tr><td colspan=2>free</table>""", "");

        assertThat(markdown).isEqualTo("""
                Prices

                | Plan | Price EUR | Price USD |
                | --- | --- | --- |
                | Pro | 9 | 10 a\\|b |
                | Pro | free | |
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            .old { display: none }                                     | Now
            /* x { */ div > p.old, b { DISPLAY : None !important }     | Now
            #a { display: none } .old { display: block }               | Now
            .old { visibility: hidden }                                | Now
            p[id=a] { text-decoration: red line-through }              | Now
            .old { position: absolute; left: -9999px }                 | Now
            @media screen and (min-width: 600px) { .old { font-size: 0 } } | Now
            p { display: none } p:not(.old) { display: block }         | Now
            @media print { .old { display: none } }                    | Then Now
            @media (max-width: 600px) { .old { display: none } }       | Then Now
            .old:hover, .old::after, .older { display: none }          | Then Now
            .old { display: none } div .old { display: block }         | Then Now
            .old { opacity: 0; transition: opacity 1s }                | Then Now
            body { display: none }                                     | Then Now
            """)
    void shouldLeaveOutWhatTheStyleSheetHides(String css, String words) {
        String page = "<html><style>" + css + "</style><div><p id=a class=old>Then<p>Now</div>";

        assertThat(read("a.html", page).text()).isEqualToNormalizingWhitespace(words);
        assertThat(read("a.eml", "Content-Type: text/html\n\n" + page).text()).isEqualToNormalizingWhitespace(words);
    }

    @Test
    void shouldKeepWhatTypeMeans() {
        assertThat(Html.fragment("""
                <h2>10<sup>6</sup> cells</h2><p><s>24</s><del>25</del>29 m<span style="vertical-align:super">2</span>,
                312<a href="#n"><sup>4</sup></a> of CO<sub>2</sub>, 101<sub>2</sub>, 1<sup>st</sup>, 5 <font face=Symbol>m</font>g""", "")).isEqualTo("## 10^6 cells\n\n29 m^2, 312^4 of CO2, 101_2, 1st, 5 µg\n");
    }

    @Test
    void shouldNumberItemsAsTheyAreShown() {
        assertThat(Html.fragment("""
                <style>.terms, .terms ol { counter-reset: n } .terms li { counter-increment: n }
                .terms li::before { content: counters(n, ".") " " }</style>
                <ol type=I><li>Scope<li value=4>Terms<ol style="list-style: lower-alpha"><li>Pay</ol></ol>
                <ol class=terms><li>One<li>Two<ol><li>Three<li>Four</ol></ol>""", ""))
                .isEqualTo("- I. Scope\n- IV. Terms\n  - a. Pay\n- 1 One\n- 2 Two\n  - 2.1 Three\n  - 2.2 Four\n");
    }

    @Test
    void shouldReadALayoutTableAsBlocks() {
        assertThat(Html.fragment("<table><tr><td><h2>A</h2><td>b<tr><td>c<td>d</table>", ""))
                .isEqualTo("## A\n\nb\n\nc\n\nd\n");
    }

    @Test
    void shouldGiveAFetchedPageWithAllItsLinks() throws IOException {
        byte[] bytes = """
                <meta name=ROBOTS content="NoIndex, follow"><nav><a href="../a b.html#top">A</a></nav><h1>Я</h1>
                <a href="mailto:a@example.com"></a><a href="/a%20b.html"></a><a href="?p=2"></a>""".getBytes("KOI8-R");

        Html.Page page = Html.page(bytes, "koi8-r", BASE);

        assertThat(page.content().title()).isEqualTo("Я");
        assertThat(page.robots()).containsExactlyInAnyOrder("noindex", "follow");
        assertThat(page.links()).map(URI::toString).containsExactly("https://example.com/a%20b.html", BASE + "?p=2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<div>", "<ul><li>", "<blockquote>", "<table><tr><td rowspan=999 colspan=999>", "<b>"})
    void shouldKeepTheTextOfAnEndlessNest(String opening) {
        assertThat(read("a.html", opening.repeat(5_000) + "needle").text())
                .contains("needle")
                .hasSizeLessThan(1000);
    }
}
