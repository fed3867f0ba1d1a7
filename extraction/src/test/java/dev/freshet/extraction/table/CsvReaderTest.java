package dev.freshet.extraction.table;

import static dev.freshet.extraction.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvReaderTest {
    private static final String TABLE = "| name | price |\n| --- | --- |\n| Pro, yearly | 9,5 |\n| Free | 0 |\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,price\n\"Pro, yearly\",\"9,5\"\nFree,0",
                "name;price\nPro, yearly;9,5\nFree;0\n",
                "name\tprice\r\nPro, yearly\t9,5\r\n\r\nFree\t0\r\n",
                "sep=|\nname|price\nPro, yearly|9,5\nFree|0\n",
                "name, price\n\"Pro, yearly\", \"9,5\"\n  \nFree, 0\n",
                ";name;price;\n;\"Pro,\nyearly\";9,5;\n;Free;0;\n;;;\n",
                "```csv\nname;price\nPro, yearly;9,5\nFree;0\n```\n"
            })
    void shouldGiveTheSameTableHoweverItWasSaved(String csv) {
        assertThat(read("plans.CSV", csv).text()).isEqualTo(TABLE);
    }

    @Test
    void shouldFindTheHeaderBelowTitles() {
        assertThat(read("a.csv", "Plans\nExported,2024-01-02\n\nname,seats,price\nPro,5,9\n")
                        .text())
                .isEqualTo(
                        "Plans\n\nExported 2024-01-02\n\n| name | seats | price |\n| --- | --- | --- |\n| Pro | 5 | 9 |\n");
    }

    @Test
    void shouldJoinGroupsToTheNamesBelowThem() {
        assertThat(read("a.csv", ",Price,,Seats,\nplan,EUR,USD,min,max\nPro,9,10,1,5\n")
                        .text())
                .startsWith("| plan | Price EUR | Price USD | Seats min | Seats max |\n");
    }

    @Test
    void shouldGiveASecondTableItsOwnHeader() {
        assertThat(read("a.csv", "plan,price\nPro,9\n\nOffices\ncity,desks\nOslo,4\n")
                        .text())
                .endsWith("| Pro | 9 |\n\nOffices\n\n| city | desks |\n| --- | --- |\n| Oslo | 4 |\n");
    }

    @Test
    void shouldKeepTheRowsAfterAQuoteThatNeverCloses() {
        assertThat(read("a.tsv", "part\tsize\nbolt\t\"5\nnut\t3\n").text()).endsWith("| bolt | \"5 |\n| nut | 3 |\n");
    }

    @Test
    void shouldLoseNoCellOfAnyLayout() {
        Random random = new Random(4);
        for (int round = 0; round < 300; round++) {
            Sheet sheet = new Sheet();
            List<String> values = new ArrayList<>();
            double density = random.nextDouble();
            for (int cell = 0; cell < 60; cell++) {
                if (cell == 33 || random.nextDouble() < density) {
                    values.add((random.nextBoolean() ? "name" : "") + (100 + cell));
                    sheet.set(cell / 5 + cell / 20, cell % 5, values.get(values.size() - 1));
                }
            }
            Markdown out = new Markdown();
            sheet.write("", out);

            assertThat(out.toString()).contains(values);
        }
    }
}
