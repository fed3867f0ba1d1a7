package dev.freshet.extraction.mail;

import static dev.freshet.extraction.Samples.file;
import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import org.apache.poi.poifs.filesystem.DirectoryEntry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;

class MailTest {
    private static final String HEAD = """
            From: Ann Lee <ann@example.com>
            To: bo@example.com
            Subject: =?UTF-8?Q?K=C3=B6ln_prices?=
            Date: Fri, 1 Mar 2024 10:00:00 +0100
            MIME-Version: 1.0
            Content-Type: multipart/mixed; boundary=outer

            --outer
            Content-Type: multipart/alternative; boundary=inner

            --inner
            Content-Type: text/plain

            Plain twin
            --inner
            Content-Type: text/html; charset=koi8-r
            Content-Transfer-Encoding: quoted-printable

            <ul><li>=F1</ul>
            --inner--
            """;

    private static String attachment(String name, byte[] bytes) {
        return "--outer\nContent-Type: application/octet-stream; name=\"%s\"\nContent-Transfer-Encoding: base64\n\n%s\n"
                .formatted(name, Base64.getMimeEncoder().encodeToString(bytes));
    }

    @Test
    void shouldReadAMessageWithItsAttachments() throws IOException {
        Content content = read(
                "saved.txt",
                HEAD
                        + attachment("prices.xlsx", file("prices.xlsx"))
                        + attachment("logo.png", new byte[10])
                        + attachment("cut.pdf", "%PDF-1.7 ".getBytes(UTF_8))
                        + "--outer--\n");

        assertThat(content.title()).isEqualTo("Köln prices");
        assertThat(content.type()).isEqualTo("email");
        assertThat(content.authors()).containsExactly("Ann Lee (ann@example.com)");
        assertThat(content.createdAt()).isEqualTo("2024-03-01T09:00:00Z");
        assertThat(content.text())
                .containsSubsequence(
                        "# Köln prices\n",
                        "To: bo@example.com\n",
                        "\n- Я\n",
                        "## Attachment: prices.xlsx\n\n### Prices\n",
                        "| Köln | TRUE |",
                        "## Attachment: cut.pdf\n\nNot read. The PDF is incomplete")
                .doesNotContain("Plain twin", "logo");
    }

    @Test
    void shouldTakeAMessageWithoutItsEndForHalfWritten() {
        assertThat(refusal("a.eml", HEAD.getBytes(UTF_8)).keepsLastVersion()).isTrue();
    }

    @Test
    void shouldStopAtMessagesWithinMessages() {
        String message = "Subject: Innermost\n\nneedle";
        for (int i = 0; i < 6; i++) {
            message = HEAD + attachment("inner.eml", message.getBytes(UTF_8)) + "--outer--\n";
        }

        assertThat(read("a.eml", message).text())
                .contains("Not read. The file is nested too deeply.")
                .doesNotContain("needle");
    }

    @Test
    void shouldReadAnOutlookMessage() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (POIFSFileSystem message = new POIFSFileSystem()) {
            property(message.getRoot(), "0037001F", "Offsite".getBytes(UTF_16LE));
            property(message.getRoot(), "0C1A001F", "Ann Lee".getBytes(UTF_16LE));
            property(message.getRoot(), "1000001F", "We meet in Köln.".getBytes(UTF_16LE));
            DirectoryEntry attachment = message.createDirectory("__attach_version1.0_#00000000");
            property(attachment, "3707001F", "plan.md".getBytes(UTF_16LE));
            property(attachment, "37010102", "# Monday".getBytes(UTF_8));
            message.writeFilesystem(bytes);
        }

        assertThat(read("a.msg", bytes.toByteArray()).text())
                .isEqualTo("# Offsite\n\nFrom: Ann Lee\n\nWe meet in Köln.\n\n## Attachment: plan.md\n\n### Monday\n");
    }

    private static void property(DirectoryEntry folder, String tag, byte[] value) throws IOException {
        folder.createDocument("__substg1.0_" + tag, new ByteArrayInputStream(value));
    }
}
