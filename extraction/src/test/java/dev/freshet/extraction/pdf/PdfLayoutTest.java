package dev.freshet.extraction.pdf;

import static dev.freshet.extraction.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.pdmodel.PDDocumentCatalog;
import org.apache.pdfbox.pdmodel.PDDocumentNameDictionary;
import org.apache.pdfbox.pdmodel.PDEmbeddedFilesNameTreeNode;
import org.apache.pdfbox.pdmodel.common.filespecification.PDComplexFileSpecification;
import org.apache.pdfbox.pdmodel.common.filespecification.PDEmbeddedFile;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts.FontName;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationFreeText;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PdfLayoutTest {
    private static final String HEADER = "| Asset | Bore | Site |\n| --- | --- | --- |\n";

    private final Pdfs pdf = new Pdfs().page();

    private String text() throws IOException {
        return read("a.pdf", pdf.bytes()).text();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3, -1, 0.5, 2})
    void shouldStraightenAPageThatIsAskew(double degrees) throws IOException {
        String[] lines = {
            "All contractors must sign in at the gatehouse and collect a radio before they enter the hall.",
            "Hot work needs a yellow permit, which the shift engineer issues for no more than four hours."
        };
        pdf.text(72, 200, lines)
                .rows(300, "Asset|Bore|Site", "Pump||Yard")
                .grid(300, 2, 3)
                .turn(degrees);

        assertThat(text()).isEqualTo(String.join(" ", lines) + "\n\n" + HEADER + "| Pump | | Yard |\n");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldRepeatTheHeaderOfATableThatGoesOn(boolean ruled) throws IOException {
        pdf.rows(680, "Asset|Bore|Site", "Pump|20|Yard", "Fan|30|Roof").grid(680, ruled ? 3 : 0, ruled ? 3 : 0);
        pdf.page().rows(90, "Valve|40|Shed").grid(90, ruled ? 1 : 0, ruled ? 3 : 0);
        pdf.page().rows(90, "Name|Days|Team", "Ann|3|Ops").grid(90, ruled ? 2 : 0, ruled ? 3 : 0);

        assertThat(text())
                .endsWith("| Roof |\n\n" + HEADER
                        + "| Valve | 40 | Shed |\n\n| Name | Days | Team |\n| --- | --- | --- |\n| Ann | 3 | Ops |\n");
    }

    @Test
    void shouldKeepColumnsUnderAnEmptyCornerAndUnderGroups() throws IOException {
        pdf.rows(200, "|Budget|Actual", "Licences|12|13", "Services||4").text(72, 290, "By half year:");
        pdf.rows(340, "|2025||2026", "Region|H1|H2|H1|H2", "North|1|2|3|4");

        assertThat(text())
                .contains(
                        "| | Budget | Actual |\n",
                        "| Services | | 4 |\n",
                        "| Region | 2025 H1 | 2025 H2 | 2026 H1 | 2026 H2 |\n");
    }

    @Test
    void shouldTellALineThroughWordsFromOtherLines() throws IOException {
        pdf.text(FontName.COURIER, 10, 72, 200, "in sixty thirty days").rule(90, 197, 120, 197);
        pdf.rule(126, 201.5f, 162, 201.5f).rule(20, 197, 40, 197);
        pdf.text(FontName.COURIER, 10, 72, 240, "on a grid").rule(20, 237, 500, 237);

        assertThat(text()).isEqualTo("in thirty days\n\non a grid\n");
    }

    @Test
    void shouldReadAnnotationsThatAreShown() throws IOException {
        PDAnnotationFreeText typed = new PDAnnotationFreeText();
        typed.setContents("Six crates broke");
        PDAnnotationText note = new PDAnnotationText();
        note.setContents("Ask the carrier");
        PDAnnotationText hidden = new PDAnnotationText();
        hidden.setContents("Draft");
        hidden.setHidden(true);
        pdf.document.getPage(0).setAnnotations(List.of(typed, note, hidden));

        assertThat(text()).isEqualTo("Six crates broke\n\nNote: Ask the carrier\n");
    }

    @Test
    void shouldReadAPortfoliosFiles() throws IOException {
        PDComplexFileSpecification inner = new PDComplexFileSpecification();
        inner.setFile("bid.pdf");
        inner.setEmbeddedFile(new PDEmbeddedFile(
                pdf.document,
                new ByteArrayInputStream(
                        new Pdfs().page().text(72, 200, "We bid 9.").bytes())));
        PDEmbeddedFilesNameTreeNode files = new PDEmbeddedFilesNameTreeNode();
        files.setNames(Map.of("1", inner));
        PDDocumentCatalog catalog = pdf.document.getDocumentCatalog();
        catalog.setNames(new PDDocumentNameDictionary(catalog));
        catalog.getNames().setEmbeddedFiles(files);
        catalog.getCOSObject().setItem("Collection", new COSDictionary());

        assertThat(text()).isEqualTo("# File: bid.pdf\n\nWe bid 9.\n");
    }
}
