package dev.freshet.extraction.office;

import static dev.freshet.extraction.Samples.file;
import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static dev.freshet.extraction.Samples.relations;
import static dev.freshet.extraction.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WhatReadersSeeTest {
    private static byte[] word(String body, Map<String, ?> others, String... relations) throws IOException {
        Map<String, Object> parts = new HashMap<>(others);
        parts.put("_rels/.rels", relations("officeDocument", "word/document.xml"));
        parts.put("word/_rels/document.xml.rels", relations(relations));
        parts.put("word/document.xml", "<document xmlns:r='x/relationships'><body>" + body + "</body></document>");
        return zip(parts);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lab.docx", "lab.doc", "lab.odt", "lab.rtf", "lab.pdf"})
    void shouldKeepValuesNumbersAndMergedHeaders(String name) throws IOException {
        assertThat(read(name, file(name)).text())
                .containsSubsequence(
                        "# 1 Values\n",
                        "Filter at 25 µm, ≥ 10^-3 bar of CO2 on the 1st day.",
                        "Pay in thirty days.\n",
                        "## 2.1 Supply\n",
                        "Article II Terms\n",
                        "II.B Payment\n",
                        "(ii) by transfer\n",
                        "7. Bleed\n",
                        """
                        | Plan | Price EUR | Price USD | Rule |
                        | --- | --- | --- | --- |
                        | Pro | 9 | 10 | R1 Yearly |
                        | Pro | | 12 | R2 Monthly |
                        """,
                        "Without returns.")
                .doesNotContain("Internal", "3121");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lab.docx", "lab.doc", "lab.odt", "lab.rtf"})
    void shouldNameAHeaderThatIsNotRead(String name) throws IOException {
        assertThat(read(name, file(name)).metadata()).containsEntry("unread-parts", List.of("headers and footers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stock.xlsx", "stock.xls", "stock.ods"})
    void shouldReadAllThatASheetShows(String name) throws IOException {
        Content content = read(name, file(name));

        assertThat(content.text())
                .contains(
                        "| Share | 12.5% |\n| Cells | 10^6 in 25 µl now |\n",
                        "Note on B2 (Share, 12.5%): Before tax\n",
                        "Chart: Shares sold; Per cent\n",
                        "Prices hold until June\n",
                        "| City | Allowance |\n| --- | --- |\n| Oslo | 95 |\n",
                        "| Grade | Class |\n| --- | --- |\n| Director | Business |\n",
                        "| Region | 2025 H1 | 2025 H2 | 2026 H1 | 2026 H2 |\n",
                        "| Service | Supplier |\n| --- | --- |\n");
        assertThat(content.metadata()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"results.pptx", "results.odp"})
    void shouldReadAllThatASlideShows(String name) throws IOException {
        assertThat(read(name, file(name)).text())
                .containsSubsequence(
                        "Rated 10^7 turns at 25 µm of CO2\n",
                        "- c) Plan\n- d) Build\n",
                        "| Plan | Price EUR | Price USD |\n",
                        "Chart: Bids\n\n| | Won | Lost |\n| --- | --- | --- |\n| North | 0.25 | |\n| South | 0.5 | 0.1 |\n");
    }

    @Test
    void shouldReadInsertedFilesDiagramsAndEquationsInPlace() throws IOException {
        byte[] document = word(
                """
                <altChunk r:id='r0'/><p><r><t>Steps</t><relIds r:dm='r1'/><OLEObject/></r></p>
                <p><oMath><f><num><t>1</t></num><den><sSup><e><t>10</t></e><sup><t>6</t></sup></sSup></den></f></oMath></p>""",
                Map.of("word/a.html", "<h1>Findings</h1>", "word/d.xml", """
                <dataModel><pt modelId='0' type='doc'/><pt modelId='1'><t><p><r><t>Tell</t></r></p></t></pt>
                <pt modelId='2'><t><p><r><t>Log</t></r></p></t></pt><pt modelId='3'><t><p><r><t>Buyers</t></r></p></t></pt>
                <cxn srcId='0' destId='1' srcOrd='1'/><cxn srcId='0' destId='2' srcOrd='0'/><cxn srcId='1' destId='3'/></dataModel>"""),
                "aFChunk",
                "a.html",
                "diagramData",
                "d.xml");
        Content content = read("a.docx", document);

        assertThat(content.text()).isEqualTo("# Findings\n\nSteps\n\n- Log\n- Tell\n  - Buyers\n\n1/(10^6)\n");
        assertThat(content.metadata()).containsEntry("unread-parts", List.of("embedded objects"));
    }

    @Test
    void shouldNotCallAFileEmptyWhoseTextIsInAPicture() throws IOException {
        assertThat(refusal("a.docx", word("<p/>", Map.of("word/media/scan.png", "x"))))
                .hasMessage("The file has only parts that are not read: pictures");
    }

    @Test
    void shouldReadRtfFieldsAndTextBoxes() {
        assertThat(read("a.rtf", """
                {\\rtf1 50 {\\field{\\*\\fldinst SYMBOL 109 \\\\f "Symbol"}{\\fldrslt m}}g\
                {\\shp{\\*\\shpinst{\\sp{\\sn a}{\\sv 1}}{\\shptxt Boxed\\par}}} a day\\par}""").text()).isEqualTo("50 µg a day\n\nBoxed\n");
    }

    @Test
    void shouldReadABinaryWorkbook() throws IOException {
        assertThat(read("a.xlsb", BinaryWorkbook.sample()).text()).isEqualTo("""
                # Stock

                | Part | Share |
                | --- | --- |
                | Pump | 12.5% |
                | Seal | 17 |

                Note on B2 (Pump, 12.5%): Estimated
                """);
    }
}
