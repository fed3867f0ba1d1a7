package dev.freshet.extraction.pdf;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts.FontName;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDDocumentOutline;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.junit.jupiter.api.Test;

class PdfReaderTest {
    private final Pdfs pdf = new Pdfs();

    private Content content() throws IOException {
        return read("named-wrongly.txt", pdf.bytes());
    }

    private static String page(Content content, int number) {
        List<Integer> starts = content.pageOffsets();
        int end = number < starts.size() ? starts.get(number) : content.text().length();
        return content.text().substring(starts.get(number - 1), end).strip();
    }

    @Test
    void shouldReadColumnsInTurnEvenIfTheyWereDrawnAcross() throws IOException {
        List<String> left = List.of(
                "Staff may carry five days of leave into",
                "the next year if their manager agrees to",
                "it in writing before the end of the year.");
        List<String> right = List.of(
                "Sick days need no note from a doctor",
                "unless they last for more than a week",
                "or fall next to one of the holidays.");
        pdf.page()
                .text(
                        72,
                        150,
                        "This introduction runs across the whole page, above both of the columns that follow it.");
        for (int i = 0; i < 3; i++) {
            pdf.text(72, 190 + 12 * i, left.get(i)).text(280, 190 + 12 * i, right.get(i));
        }

        assertThat(content().text())
                .endsWith("follow it.\n\n" + String.join(" ", left) + "\n\n" + String.join(" ", right) + "\n");
    }

    @Test
    void shouldReadATableByRows() throws IOException {
        pdf.page().text(72, 200, "Plan").text(250, 200, "Includes").text(450, 200, "Price");
        pdf.text(72, 220, "Pro").text(250, 214, "Search and", "answers").text(450, 220, "9");
        pdf.text(72, 244, "Free").text(250, 244, "Search").text(450, 244, "0").text(72, 270, "Prices are monthly.");

        assertThat(content().text()).isEqualTo("""
                | Plan | Includes | Price |
                | --- | --- | --- |
                | Pro | Search and answers | 9 |
                | Free | Search | 0 |

                Prices are monthly.
                """);
    }

    @Test
    void shouldDropRunningLinesAndKeepEachPagesOwn() throws IOException {
        for (int number = 1; number <= 5; number++) {
            pdf.page();
            if (number != 3) {
                pdf.text(72, 40, "Acme handbook")
                        .text(72, 100, "Rule " + number + " applies.")
                        .text(280, 760, "Page " + number + " of 5");
            }
        }
        Content content = content();

        assertThat(IntStream.rangeClosed(1, 5).mapToObj(number -> page(content, number)))
                .containsExactly("Rule 1 applies.", "Rule 2 applies.", "", "Rule 4 applies.", "Rule 5 applies.");
    }

    @Test
    void shouldJoinBrokenWordsButKeepTheHyphensOfCompounds() throws IOException {
        pdf.page()
                .text(
                        72,
                        200,
                        "A well-known rule says that every reim-",
                        "bursement goes through the same well-",
                        "known form, which the people in the ac-");
        pdf.page().text(72, 200, "counts team then sign.");

        assertThat(content().text()).isEqualTo("""
                A well-known rule says that every reimbursement goes through the same well-known form, which the people in the accounts

                team then sign.
                """);
    }

    @Test
    void shouldTakeHeadingsFromTheOutline() throws IOException {
        pdf.page()
                .text(72, 200, "1 Leave")
                .text(72, 230, "You get 25 days.")
                .page()
                .text(72, 200, "Stay at home.");
        PDOutlineItem leave = bookmark("Leave", 0);
        leave.addLast(bookmark("Sick days", 1));
        PDDocumentOutline outline = new PDDocumentOutline();
        outline.addLast(leave);
        pdf.document.getDocumentCatalog().setDocumentOutline(outline);

        assertThat(content().text()).isEqualTo("# 1 Leave\n\nYou get 25 days.\n\n## Sick days\n\nStay at home.\n");
    }

    private PDOutlineItem bookmark(String title, int page) {
        PDOutlineItem item = new PDOutlineItem();
        item.setTitle(title);
        item.setDestination(pdf.document.getPage(page));
        return item;
    }

    @Test
    void shouldTellHeadingsListsAndCodeByTheirType() throws IOException {
        pdf.page().text(FontName.HELVETICA, 20, 72, 100, "Runbook").text(FontName.HELVETICA, 20, 72.4f, 100, "Runbook");
        pdf.text(72, 140, "• Drain the node first", "• Then restart the service")
                .text(FontName.COURIER, 10, 72, 180, "# as root", "reboot");
        Content content = content();

        assertThat(content.title()).isEqualTo("Runbook");
        assertThat(content.text())
                .isEqualTo(
                        "# Runbook\n\n- Drain the node first\n- Then restart the service\n\n```\n# as root\nreboot\n```\n");
    }

    @Test
    void shouldNameThePagesThatArePictures() throws IOException {
        pdf.page().text(72, 200, "The contract follows.").scans(2, "Signed");

        assertThat(content().metadata()).containsEntry("pages-without-text", List.of("2", "3"));
    }

    @Test
    void shouldRefuseAPasswordButNotMerePermissions() throws IOException {
        pdf.page()
                .text(72, 200, "Open")
                .document
                .protect(new StandardProtectionPolicy("owner", "", new AccessPermission()));
        Pdfs locked = new Pdfs().page().text(72, 200, "Secret");
        locked.document.protect(new StandardProtectionPolicy("owner", "user", new AccessPermission()));

        assertThat(content().text()).isEqualTo("Open\n");
        assertThat(refusal("a.pdf", locked.bytes()))
                .hasMessage("The file is encrypted")
                .matches(refusal -> !refusal.keepsLastVersion());
    }

    @Test
    void shouldTakeAFileWithoutItsEndForHalfWritten() throws IOException {
        byte[] whole = pdf.page().text(72, 200, "Text").bytes();

        assertThat(refusal("a.pdf", Arrays.copyOf(whole, whole.length - 40)).keepsLastVersion())
                .isTrue();
    }
}
