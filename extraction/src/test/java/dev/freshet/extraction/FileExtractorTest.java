package dev.freshet.extraction;

import static dev.freshet.extraction.Samples.file;
import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.extraction.pdf.Pdfs;
import dev.freshet.schemas.avro.OutlineEntry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileExtractorTest {
    private static FileExtractor extractor(Map<String, ?> settings) {
        return new FileExtractor(ExtractionSettings.read(Section.of(Map.of("extraction", settings), Map.of())));
    }

    private static Set<Long> children() {
        return ProcessHandle.current().children().map(ProcessHandle::pid).collect(Collectors.toSet());
    }

    @Test
    void shouldListALongScanAsHavingNoTextUnderASmallHeapAndGoOn() throws IOException {
        byte[] scan = new Pdfs().scans(400, "Signed in Oslo").bytes();
        try (FileExtractor extractor = extractor(Map.of("worker-heap-mb", 48, "ocr", false))) {
            assertThatThrownBy(() -> extractor.extract("scan.pdf", scan))
                    .isInstanceOfSatisfying(
                            UnreadableException.class,
                            refusal -> assertThat(refusal.keepsLastVersion()).isFalse())
                    .hasMessageStartingWith("The PDF has no text. Its pages are pictures");
            assertThat(extractor.extract("guide.docx", file("guide.docx")).text())
                    .contains("25 days");
        }
    }

    @Test
    void shouldReadAScanWhereTesseractIsInstalled() throws IOException {
        assumeTrue(!Ocr.command(List.of("eng")).isEmpty(), "Tesseract is not installed");
        byte[] pdf = new Pdfs()
                .page()
                .text(72, 200, "The contract follows.")
                .scans(1, "Signed in Oslo")
                .bytes();
        try (FileExtractor english = extractor(Map.of());
                FileExtractor unknown = extractor(Map.of("ocr-languages", "nosuch"))) {
            Content content = english.extract("a.pdf", pdf);

            assertThat(content.text().substring(content.pageOffsets().get(1))).isEqualTo("\nSigned in Oslo\n");
            assertThatThrownBy(() -> unknown.extract("a.pdf", pdf)).hasMessageContaining("'extraction.ocr-languages'");
        }
    }

    @Test
    void shouldStartAWorkerOnlyForWhatNeedsOne() throws IOException {
        Set<Long> before = children();
        try (FileExtractor extractor = extractor(Map.of())) {
            extractor.extract("a.html", "<p>Text".getBytes(UTF_8));
            assertThat(children()).isSubsetOf(before);

            extractor.extract("named-wrongly.md", file("guide.odt"));
            assertThat(children()).anyMatch(pid -> !before.contains(pid));
        }
        assertThat(children()).isSubsetOf(before);
    }

    @Test
    void shouldGiveTheSameContentThroughAWorker() throws IOException {
        Map<String, byte[]> files = Map.of(
                "deck.pptx", file("deck.pptx"),
                "big.py", ("def café():\n" + "    pass\n".repeat(150_000)).getBytes(Decoder.WESTERN),
                "big.md",
                        ("---\nupdated: 2024-03-01\ntags: [a, b]\n---\n" + "Text 🎉\n".repeat(150_000))
                                .getBytes(UTF_8));
        try (FileExtractor extractor = extractor(Map.of())) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                assertThat(extractor.extract(file.getKey(), file.getValue()))
                        .usingRecursiveComparison()
                        .withEqualsForType(OutlineEntry::equals, OutlineEntry.class)
                        .isEqualTo(read(file.getKey(), file.getValue()));
            }
            assertThatThrownBy(() ->
                            extractor.extract("huge.txt", "я".repeat(11 << 20).getBytes(UTF_8)))
                    .isInstanceOf(UnreadableException.class)
                    .hasMessageContaining("limit of 20 MiB");
        }
    }

    @Test
    void shouldAcceptWhateverMightBeADocument() {
        try (FileExtractor extractor = extractor(Map.of())) {
            assertThat(List.of("README", "a.b/zip", "a.PDF", "a.unknown", "a.tar.txt"))
                    .allMatch(extractor::accepts);
            assertThat(List.of("a.PNG", "a.mp4", "a.tar.gz", "a.exe", "A.class", "a.woff2"))
                    .noneMatch(extractor::accepts);
        }
    }

    @Test
    void shouldHaveFilesReadAgainWhenTheEncodingIsSet() {
        assertThat(extractor(Map.of("encoding", "koi8-r")).version())
                .isEqualTo(extractor(Map.of("encoding", "KOI8-R", "workers", 5)).version())
                .isNotEqualTo(extractor(Map.of()).version());
    }

    @ParameterizedTest
    @CsvSource({"encoding,klingon", "ocr-languages,--help", "workers,1", "timeout,10ms", "worker-heap-mb,1g"})
    void shouldNameASettingThatCannotWork(String key, String value) {
        assertThatThrownBy(() -> extractor(Map.of(key, value)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("'extraction." + key + "'");
    }
}
