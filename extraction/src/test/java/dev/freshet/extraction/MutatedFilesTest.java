package dev.freshet.extraction;

import static dev.freshet.extraction.Samples.file;
import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static dev.freshet.extraction.Samples.unzip;
import static dev.freshet.extraction.Samples.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.extraction.archive.ArchiveTest;
import dev.freshet.extraction.notebook.NotebookReaderTest;
import dev.freshet.extraction.office.BinaryWorkbook;
import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.schemas.Limits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file is damaged, reading it ends in text or in a cause. Set {@code -Dmutations} to try more. */
class MutatedFilesTest {
    private static final int ROUNDS = Integer.getInteger("mutations", 40);
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final List<String> EXTREMES = List.of("0", "-1", "9", "65536", "999999999", "99999999999999999999");
    private static final String PAGE = """
            <html><style>@media screen { .a > b:not(.c), #d { display: none } } ol { counter-reset: n 3 }
            li::before { counter-increment: n 2; content: counters(n, ".", upper-roman) "\\a0 " }</style>
            <ol start=2 type=a><li value=5>10<sup>6</sup><li><s>old</s></ol>
            <table><tr><th rowspan=2>A<th colspan=2>B<tr><th>C<th>D<tr><td>1<td>2<td>3</table>""";

    private static byte[] sample(String name) throws IOException {
        return switch (name) {
            case "a.xlsb" -> BinaryWorkbook.sample();
            case "a.epub" -> ArchiveTest.book("");
            case "a.zip" -> zip(Map.of("a.html", PAGE, "b.zip", zip(Map.of("c.md", "# 1"))));
            case "a.ipynb" -> NotebookReaderTest.NOTEBOOK.getBytes(UTF_8);
            case "a.html" -> PAGE.getBytes(UTF_8);
            case "a.csv" -> "Title\n,A,,B,\nx,1,2,,y,3\n\n\"z\",4,5,,w,6\n".getBytes(UTF_8);
            case "a.rst" ->
                "A\n===\n\n=== ===\nb   c\n=== ===\n1   2\n=== ===\n\n+---+---+\n| d | 3 |\n+---+---+\n\n.. code:: sh\n\n   ls\n"
                        .getBytes(UTF_8);
            case "a.adoc" -> "= A\n\n[cols=2]\n|===\n|b |c\n|1 |2\n|===\n\n. d\n\n----\nls\n----\n".getBytes(UTF_8);
            default -> file(name);
        };
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lab.docx", "lab.doc", "lab.odt", "lab.rtf", "lab.pdf", "stock.xlsx", "stock.xls", "stock.ods",
                        "results.pptx",
                "results.odp", "a.xlsb", "a.epub", "a.zip", "a.ipynb", "a.html", "a.csv", "a.rst", "a.adoc"
            })
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void shouldEndInTextOrANamedFailure(String name) throws IOException {
        byte[] whole = sample(name);
        Random random = new Random(name.hashCode());
        int read = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] mutant = round % 4 == 0 ? mutate(whole, random) : mutateWithin(name, whole, random);
            try {
                String text = new Formats(null, Ocr.NONE)
                        .read(FileName.of(name), mutant)
                        .text();
                assertThat(text).isNotBlank().hasSizeLessThanOrEqualTo(Limits.TEXT_BYTES);
                read++;
            } catch (UnreadableException refusal) {
                assertThat(refusal.getMessage()).as("round %d", round).matches("(The|A) \\w+.{5,200}");
            }
        }
        assertThat(read).as("mutants that reached the reader and gave text").isPositive();
    }

    /** Damage to packed bytes is caught in unpacking, so most rounds change what is packed. */
    private static byte[] mutateWithin(String name, byte[] whole, Random random) throws IOException {
        if (name.endsWith(".pdf")) {
            try (PDDocument document = Loader.loadPDF(whole)) {
                byte[] content = mutate(document.getPage(0).getContents().readAllBytes(), random);
                document.getPage(0).setContents(new PDStream(document, new ByteArrayInputStream(content)));
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                document.save(out);
                return out.toByteArray();
            }
        }
        if (Container.of(FileName.of(name), whole) != Container.ZIP) {
            return mutate(whole, random);
        }
        Map<String, byte[]> parts = unzip(whole);
        parts.keySet().removeIf(part -> part.matches("(?i).*(theme|thumbnail|layout|master|settings|font).*"));
        parts.replaceAll((part, bytes) -> bytes.length > 0 && random.nextInt(4) == 0 ? mutate(bytes, random) : bytes);
        return zip(parts);
    }

    private static byte[] mutate(byte[] bytes, Random random) {
        String text = new String(bytes, ISO_8859_1);
        int at = random.nextInt(text.length());
        int end = Math.min(text.length(), at + 1 + random.nextInt(40));
        String changed = switch (random.nextInt(8)) {
            case 0 -> text.substring(0, at) + (char) random.nextInt(256) + text.substring(at + 1);
            case 1 -> text.substring(0, at) + text.substring(random.nextBoolean() ? end : text.length());
            case 2 -> text.substring(0, at) + text.substring(at, end).repeat(50) + text.substring(end);
            default ->
                NUMBER.matcher(text)
                        .replaceAll(number -> number.start() > at / 8 + 20 && random.nextInt(25) == 0
                                ? EXTREMES.get(random.nextInt(EXTREMES.size()))
                                : number.group());
        };
        return changed.getBytes(ISO_8859_1);
    }
}
