package dev.freshet.extraction.archive;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static dev.freshet.extraction.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

public class ArchiveTest {
    public static byte[] book(String encrypted) throws IOException {
        return zip(Map.of(
                "META-INF/container.xml",
                        "<container><rootfiles><rootfile full-path='b/a.opf'/></rootfiles></container>",
                "META-INF/encryption.xml", "<encryption><CipherReference URI='" + encrypted + "'/></encryption>",
                "b/a.opf", """
                <package><metadata><title>Walks</title></metadata><manifest><item id='x' href='a%20b.xhtml'/>
                <item id='y' href='z.xhtml'/></manifest><spine><itemref idref='y'/><itemref idref='x'/></spine></package>""",
                "b/s.css", ".answer { display: none }",
                "b/z.xhtml",
                        "<html><head><title/><link rel='stylesheet' href='s.css'/></head><h1>Hills</h1><p class='answer'>No</p></html>",
                "b/a b.xhtml", "<html><p>Rivers</p></html>"));
    }

    @Test
    void shouldReadABookInTheOrderOfItsSpine() throws IOException {
        Content content = read("a.epub", book("b/font.otf"));

        assertThat(content.title()).isEqualTo("Walks");
        assertThat(content.text()).isEqualTo("# Hills\n\nRivers\n");
        assertThat(refusal("a.epub", book("b/z.xhtml"))).hasMessage("The file is encrypted");
    }

    @Test
    void shouldReadAZipsFilesAndNameThoseThatFail() throws IOException {
        Content content = read(
                "a.zip",
                zip(Map.of(
                        "a/keys.md",
                        "# Keys",
                        "b.zip",
                        zip(Map.of("c.txt", "Inner")),
                        "cut.pdf",
                        "%PDF-1.4",
                        "logo.png",
                        "x",
                        ".env",
                        "KEY=1",
                        "__MACOSX/a/._keys.md",
                        "x")));

        assertThat(content.text()).isEqualTo("""
                # File: a/keys.md

                ## Keys

                # File: b.zip

                ## File: c.txt

                Inner

                # File: cut.pdf

                Not read. The PDF is incomplete: it has no end mark.
                """);
        assertThat(content.metadata())
                .containsEntry("unread-parts", List.of("cut.pdf: The PDF is incomplete: it has no end mark"));
    }

    @Test
    void shouldRefuseAZipBeyondItsLimits() throws IOException {
        Map<String, String> many =
                IntStream.range(0, 600).boxed().collect(Collectors.toMap(i -> i + ".txt", i -> "Text"));
        byte[] deep = zip(Map.of("a.txt", "Text"));
        for (int i = 0; i < 3; i++) {
            deep = zip(Map.of("a.zip", deep));
        }
        byte[] padded = zip(Map.of("a.txt", " ".repeat(40 << 20)));

        assertThat(refusal("a.zip", zip(Map.of("a.zip", zip(many), "b.zip", zip(many)))))
                .hasMessage("The file holds more than 1000 files");
        assertThat(refusal("a.zip", deep)).hasMessage("The file is nested too deeply");
        assertThat(refusal("a.zip", zip(Map.of("a.md", "Text", "b.zip", padded))))
                .hasMessageContaining("zip bomb");
        assertThat(refusal("a.zip", zip(Map.of("a.png", "x")))).hasMessage("The archive holds no documents");
    }
}
