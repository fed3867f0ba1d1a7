package dev.freshet.extraction;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.avro.Syntax;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormatsTest {
    private static final String TABLE =
            "| plan | seats | price |\n| --- | --- | --- |\n| Pro | 5 | 9 |\n| Free | 1 | 0 |\n";

    @ParameterizedTest
    @ValueSource(strings = {"export.xls", "export.TXT", "export", "export.dat"})
    void shouldRecogniseATableUnderAnotherName(String name) {
        assertThat(read(name, "plan\tseats\tprice\nPro\t5\t9\nFree\t1\t0\n".getBytes(UTF_16LE))
                        .text())
                .isEqualTo(TABLE);
    }

    @Test
    void shouldReadHtmlAndXmlThatAreNamedAsWorkbooks() {
        String html = "<table><tr><td>plan<td>seats<td>price<tr><td>Pro<td>5<td>9<tr><td>Free<td>1<td>0</table>";
        String xml = """
                <?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="P">
                <Table><Row><Cell><Data>a</Data></Cell><Cell><Data>b</Data></Cell></Row>
                <Row><Cell ss:Index="2"><Data>1</Data></Cell></Row></Table></Worksheet></Workbook>""";

        assertThat(read("export.xls", html).text()).isEqualTo(TABLE);
        assertThat(read("export.xls", xml).text()).isEqualTo("# P\n\n| a | b |\n| --- | --- |\n| | 1 |\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Well, yes, fine\nNo, not, now\nA, b, c\n", "From: Ann\nSubject: Notes\n\n# 1  \n", "[1] A note"
            })
    void shouldLeaveProseAsItIs(String text) {
        Content content = read("docs/notes.txt", text);

        assertThat(content.text()).isEqualTo(text);
        assertThat(content.syntax()).isEqualTo(Syntax.PLAIN);
        assertThat(content.title()).isEqualTo("notes.txt");
    }

    @Test
    void shouldWithdrawAFileThatIsEmptyOrNoDocument() {
        byte[] noise = new byte[2000];
        new Random(1).nextBytes(noise);

        assertThat(List.of(
                        refusal("a.md", new byte[0]),
                        refusal("a.md", "\ufeff \r\n".getBytes(UTF_8)),
                        refusal("a.html", "<html><title>App</title><script>run()</script>".getBytes(UTF_8)),
                        refusal("a.dat", noise)))
                .noneMatch(UnreadableException::keepsLastVersion)
                .map(Throwable::getMessage)
                .containsExactly(
                        "The file is empty",
                        "The file is empty",
                        "The file has no text",
                        "The file's format is not supported");
    }

    @Test
    void shouldKeepTheLastVersionOfAFileThatIsNotFilledYet() {
        assertThat(List.of(
                        refusal("a.md", new byte[5000]),
                        refusal("a.md", Arrays.copyOf("# Leave\n".getBytes(UTF_8), 5000)),
                        refusal("a.pdf", "%PD".getBytes(UTF_8))))
                .allMatch(UnreadableException::keepsLastVersion);
    }
}
