package dev.freshet.extraction.office;

import static dev.freshet.extraction.Samples.file;
import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static dev.freshet.extraction.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.poi.hslf.usermodel.HSLFSlide;
import org.apache.poi.hslf.usermodel.HSLFSlideShow;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OfficeReaderTest {
    private static String relation(String kind, String target) {
        return "<Relationships><Relationship Id='r1' Type='x/%s' Target='%s'/></Relationships>".formatted(kind, target);
    }

    private static byte[] word(String xml) throws IOException {
        return zip(Map.of("_rels/.rels", relation("officeDocument", "/word/document.xml"), "word/document.xml", xml));
    }

    @ParameterizedTest
    @ValueSource(strings = {"guide.docx", "guide.doc", "guide.odt", "guide.rtf"})
    void shouldKeepHeadingsListsTablesAndFootnotes(String name) throws IOException {
        Content content = read("no-extension", file(name));

        assertThat(content.title()).isEqualTo("Leave guide");
        assertThat(content.authors()).containsExactly("People team");
        assertThat(content.text())
                .containsSubsequence(
                        "\n# Holidays\n\nStaff in Köln and Москва get 25 days.",
                        "See the portal.\n\n## How to ask\n\n1. Tell your manager\n   - a week ahead\n",
                        ". Book it\n\n| Country | Days |\n| --- | --- |\n| Germany | 30 |\n| Japan 日本 | 20 |\n\nAsk if unsure.\n")
                .contains("Public holidays are extra.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"prices.xlsx", "prices.xls", "prices.ods"})
    void shouldShowEverySheetAsItIsDisplayed(String name) throws IOException {
        assertThat(read("wrong.csv", file(name)).text()).isEqualTo("""
                # Prices

                Price list

                | Region | Plan | Price | Share | From | Order | Total |
                | --- | --- | --- | --- | --- | --- | --- |
                | Europe | Pro | $1,234.50 | 25% | 2024-03-01 | 123456789012 | 2469 |
                | Europe | Free | $0.00 | 100% | 2024-12-31 | 7 | 0 |

                # Offices

                | City | Open |
                | --- | --- |
                | Köln | TRUE |
                """);
    }

    @Test
    void shouldReadAWorkbookAsSimpleProgramsWriteIt() throws IOException {
        byte[] workbook = zip(Map.of(
                "_rels/.rels", relation("officeDocument", "xl/workbook.xml"),
                "xl/workbook.xml",
                        "<workbook xmlns:r='x/relationships'><workbookPr date1904='1'/><sheets><sheet name='S' r:id='r2'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                        relation("styles", "styles.xml").replace("</", "<Relationship Id='r2' Target='s.xml'/></"),
                "xl/styles.xml", "<styleSheet><cellXfs><xf/><xf numFmtId='14'/></cellXfs></styleSheet>",
                "xl/s.xml", """
                <worksheet><row><c t='inlineStr'><is><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>reading</t></rPh></is></c>
                <c s='1'><v>1</v></c><c><f>A1*2</f></c><c t='e'><v>#N/A</v></c><c><v>0.30000000000000004</v></c></row></worksheet>"""));

        assertThat(read("a.xlsx", workbook).text()).startsWith("# S\n\n| a b | 1904-01-02 | =A1*2 | #N/A | 0.3 |\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"deck.pptx", "deck.odp"})
    void shouldGiveEachSlideAPageWithItsNotes(String name) throws IOException {
        String first = "# Roadmap\n\n- Ship search\n  - in March\n\nNotes: Mention the budget.\n";
        Content content = read(name, file(name));

        assertThat(content.text()).isEqualTo(first + "\n# Prices\n\n| Plan | Price |\n| --- | --- |\n| Pro | 9 |\n");
        assertThat(content.pageOffsets()).containsExactly(0, first.length());
    }

    @Test
    void shouldReadOldPowerPoint() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (HSLFSlideShow show = new HSLFSlideShow()) {
            HSLFSlide slide = show.createSlide();
            slide.addTitle().setText("Roadmap");
            slide.createTextBox().setText("Ship search");
            show.createSlide().createTextBox().setText("Questions");
            show.write(bytes);
        }

        assertThat(read("a.ppt", bytes.toByteArray()).text())
                .isEqualTo("# Roadmap\n\nShip search\n\n# Slide 2\n\nQuestions\n");
    }

    @Test
    void shouldLeaveOutDeletedAndHiddenTextAndKeepATextBoxOnce() throws IOException {
        byte[] document = word("""
                <document><body><sdt><sdtContent><p><r><t xml:space='preserve'>Pay is </t></r><del><r><delText>8</delText></r></del>
                <ins><r><t>9</t></r></ins><r><rPr><vanish/></rPr><t>secret</t></r><r><instrText>PAGE</instrText></r>
                <r><Choice><p><r><t>Box</t></r></p></Choice><Fallback><p><r><t>Box</t></r></p></Fallback></r></p>
                </sdtContent></sdt></body></document>""");

        assertThat(read("a.docx", document).text()).isEqualTo("Pay is 9\n\nBox\n");
    }

    @Test
    void shouldReadRtfInTheCodePageOfItsFont() {
        String rtf = "{\\rtf1\\ansi\\ansicpg1252{\\fonttbl{\\f0 Arial;}{\\f1\\fcharset204 Arial;}}{\\*\\unknown no}"
                + "{\\header no}Caf\\'e9 {\\f1\\'c4\\'e0} \\u26085?{\\deleted no}\\{\\par Last}";

        assertThat(read("a.doc", rtf).text()).isEqualTo("Café Да 日{\n\nLast\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"guide.docx", "guide.doc", "guide.odt", "guide.rtf", "prices.xlsx", "prices.xls", "deck.pptx"})
    void shouldTakeAFileThatIsCutOffForHalfWritten(String name) throws IOException {
        byte[] whole = file(name);
        for (int percent : List.of(1, 30, 60, 90)) {
            assertThat(refusal(name, Arrays.copyOf(whole, whole.length * percent / 100))
                            .keepsLastVersion())
                    .as("%d%% of it", percent)
                    .isTrue();
        }
    }

    @Test
    void shouldNameTheCauseOfEachRefusal(@TempDir Path folder) throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.txt"), "secret");
        ByteArrayOutputStream encrypted = new ByteArrayOutputStream();
        try (POIFSFileSystem container = new POIFSFileSystem()) {
            container.createDocument(new ByteArrayInputStream(new byte[8]), "EncryptedPackage");
            container.writeFilesystem(encrypted);
        }

        assertThat(Stream.of(
                                encrypted.toByteArray(),
                                zip(Map.of(
                                        "content.xml",
                                        "",
                                        "META-INF/manifest.xml",
                                        "<manifest><encryption-data/></manifest>")),
                                zip(Map.of("notes.txt", "Text")),
                                word("<!DOCTYPE d [<!ENTITY e SYSTEM '" + secret.toUri()
                                        + "'>]><d><p><t>&e;</t></p></d>"),
                                word("<p>".repeat(5000)),
                                word("<d>" + " ".repeat(40 << 20) + "</d>"))
                        .map(bytes -> refusal("a.docx", bytes)))
                .noneMatch(UnreadableException::keepsLastVersion)
                .map(Throwable::getMessage)
                .containsExactly(
                        "The file is encrypted",
                        "The file is encrypted",
                        "The file's format is not supported",
                        "The file declares XML entities, which are refused",
                        "The file is nested too deeply",
                        "The file unpacks to more than 300 times its size, or 2 GiB, as a zip bomb does");
    }
}
