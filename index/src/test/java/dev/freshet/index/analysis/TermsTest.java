package dev.freshet.index.analysis;

import static dev.freshet.index.contract.Sample.passage;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.schemas.avro.Chunk;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            The deployments were running | deployment runs
            The user's guide             | users
            Café Straße Ørsted           | cafe STRASSE orsted
            ΟΔΌΣ İstanbul                | οδος istanbul
            ＡＢＣ１２３ ｶﾀｶﾅ ﬁle          | abc123 カタカナ file
            Acme™ hy\u00ADphen           | acme hyphen
            maxRetryCount                | max retry count
            maxRetryCount getUsers       | maxretrycount getusers
            HTTPServer                   | http server
            MAX_RETRY_COUNT              | max_retry_count retry
            max\\_retry\\_count          | max_retry_count
            com.acme.PaymentService      | PaymentService payment acme
            src/main/App.java            | App.java main
            src\\main\\App.java          | src/main/App.java
            https://example.com/x/PAY-12 | pay-12 example.com
            feature/PAY-12-fix-login     | PAY-12 login
            ORA-00942 E1234              | 00942 1234
            東京都に住んでいます            | 東京
            我的猫很可爱                   | 猫
            サーバーをrestartする           | サーバー restart
            데이터베이스를 백업합니다         | 데이터베이스
            ฉันชอบกินข้าวผัด                | ข้าว
            ខ្ញុំស្រលាញ់ភាសាខ្មែរ              | ភាសា
            """)
    void shouldIndexEveryTermOfAQueryThatOughtToMatch(String text, String query) {
        assertThat(Terms.ofQuery(query)).isNotEmpty().isSubsetOf(Terms.of(text));
    }

    @ParameterizedTest
    @CsvSource({"PAY-123, PAY-1234", "getUser, getUsers", "1.2.3, 1.2.30", "C++, C", "C#, C++", "a_b, a b"})
    void shouldTellAnIdentifierFromItsNeighbour(String identifier, String neighbour) {
        assertThat(Terms.identifiers("What is " + identifier + "?"))
                .hasSize(1)
                .isSubsetOf(Terms.of(identifier))
                .isSubsetOf(Terms.ofQuery(identifier))
                .doesNotContainAnyElementsOf(Terms.of(neighbour));
    }

    @Test
    void shouldListWholeIdentifiersButNoOrdinaryWords() {
        assertThat(Terms.identifiers("See PAY-123, E1234 and (pay-123) in app.yaml or /etc/ssl/certs."))
                .containsExactly("pay-123", "e1234", "app.yaml", "etc/ssl/certs");
        assertThat(Terms.identifiers("A long-term and/or 30-day plan, e.g. the 2nd of 3.5 U.S. APIs in 2024... 東京"))
                .isEmpty();
    }

    @Test
    void shouldDropStopWordsFromAQueryUnlessTheyAreNamesOrAllThereIs() {
        assertThat(Terms.ofQuery("How do I reset the password?")).containsExactly("reset", "password");
        assertThat(Terms.ofQuery("WHAT IS THE PASSWORD")).containsExactly("password");
        assertThat(Terms.ofQuery("the IT budget")).containsExactly("it", "budget");
        assertThat(Terms.ofQuery("The Who")).containsExactly("the", "who");
    }

    @Test
    void shouldFindAnImmenseTokenWhole() {
        String immense = "aB3".repeat(100_000);

        assertThat(Terms.of(immense)).hasSize(1).isEqualTo(Terms.ofQuery(immense));
        assertThat(Terms.of(immense + "x")).doesNotContainAnyElementsOf(Terms.of(immense));
        assertThat(Terms.identifiers("a.".repeat(100_000) + "b1")).hasSize(1);
    }

    @Test
    void shouldGiveShortTermsWithoutSpacesForAnyText() {
        Random random = new Random(3);
        int[] alphabet = "aZé9-_./\\:@'’+# \n語ーก้\u0301\u200d\uFE0F😀𠮷ßİ\ud800"
                .codePoints()
                .toArray();
        for (int i = 0; i < 5000; i++) {
            int[] codePoints = random.ints(random.nextInt(30), 0, alphabet.length)
                    .map(n -> random.nextInt(10) == 0 ? random.nextInt(0x30000) : alphabet[n])
                    .toArray();
            String text = new String(codePoints, 0, codePoints.length);

            List<String> terms = Terms.of(text);

            assertThat(terms).as(text).allMatch(term -> term.matches("\\S{1,64}"));
            assertThat(terms).as(text).containsAll(Terms.ofQuery(text)).containsAll(Terms.identifiers(text));
        }
    }

    /** If this fails, raise the version: indexes that were built before hold other terms. */
    @Test
    void shouldKeepItsTermsWithinAVersion() {
        Chunk chunk = passage("a", "The parseURLs of docs/PAY-12.md 東京")
                .section("Running")
                .with(info -> info.setTitle("Cafés"))
                .chunk();

        assertThat(Terms.VERSION + ": " + String.join(" ", Terms.ofPassage(chunk)))
                .isEqualTo("1: the parseurls parseurl pars url of docs/pay-12.md doc pay-12.md pay-12 pay 12 md"
                        + " 東 京 東京 run run cafe cafe cafe");
    }
}
