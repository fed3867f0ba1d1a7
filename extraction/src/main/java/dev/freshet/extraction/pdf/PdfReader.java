package dev.freshet.extraction.pdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDDocumentInformation;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.pdmodel.interactive.form.PDAcroForm;

/** Reads a PDF page by page. */
public final class PdfReader {
    private static final int TRAILER_BYTES = 2048;
    /** What programs write when nobody gave a title. */
    private static final Pattern NO_TITLE = Pattern.compile(
            "(?i)|\\(?(?:untitled|anonymous|unknown).*|microsoft \\w+ - .*|.*\\.(?:docx?|pdf|dvi|tex|indd|odt)");

    static {
        FontMappers.set(new BundledFonts());
        ImageIO.setUseCache(false);
    }

    private PdfReader() {}

    public static Content read(byte[] bytes, Ocr ocr, Parts parts) throws IOException {
        String tail = new String(
                bytes, Math.max(0, bytes.length - TRAILER_BYTES), Math.min(bytes.length, TRAILER_BYTES), ISO_8859_1);
        // PDFBox would rescue the first pages, and they would replace the whole document.
        if (!tail.contains("%%EOF")) {
            throw UnreadableException.damaged("The PDF is incomplete: it has no end mark");
        }
        try (PDDocument document = load(bytes)) {
            showFormValues(document, parts);
            return read(document, ocr, parts);
        }
    }

    private static PDDocument load(byte[] bytes) throws IOException {
        try {
            return Loader.loadPDF(bytes);
        } catch (InvalidPasswordException | NoClassDefFoundError passwordOrCertificate) {
            throw UnreadableException.unusable("The file is encrypted");
        }
    }

    private static void showFormValues(PDDocument document, Parts parts) throws IOException {
        PDAcroForm form = document.getDocumentCatalog().getAcroForm(null);
        if (form != null && form.xfaIsDynamic()) {
            parts.unread("an XFA form");
        } else if (form != null) {
            form.flatten();
        }
    }

    private static Content read(PDDocument document, Ocr ocr, Parts parts) throws IOException {
        List<PdfPage> pages = Glyphs.of(document);
        BitSet scanned = new BitSet();
        Iterator<PDPage> sources = document.getPages().iterator();
        for (PdfPage page : pages) {
            scanned.set(page.index, sources.hasNext() && Scans.mayBeScan(page, sources.next()));
        }
        Typography type = Typography.of(pages);
        Hyphens hyphens = new Hyphens();
        pages.forEach(page -> RuledTable.find(page, hyphens));
        RunningLines.drop(pages, type.bodySize());
        for (PdfPage page : pages) {
            page.lines = Columns.inReadingOrder(page.lines);
            hyphens.learn(page.lines.stream().map(line -> line.text).toList());
        }
        for (int i = 1; i < pages.size(); i++) {
            hyphens.mend(pages.get(i - 1), pages.get(i));
        }

        Headings headings = new Headings(PdfOutline.of(document), pages, type.bodySize());
        Scans scans = new Scans(document, ocr, hyphens);
        Markdown out = new Markdown();
        PageWriter writer = new PageWriter(out, hyphens, Typography.pitchOf(pages), !type.isTypewritten());
        List<Integer> offsets = new ArrayList<>();
        InnerFiles files = new InnerFiles(parts);
        Iterator<PDPage> annotated = document.getPages().iterator();
        boolean hasText = false;
        for (PdfPage page : pages) {
            offsets.add(out.offset());
            List<Headings.Heading> onPage = headings.on(page);
            if (scanned.get(page.index)) {
                onPage.stream()
                        .filter(heading -> heading.lines() == 0)
                        .forEach(heading -> out.heading(heading.level(), heading.text()));
                onPage = onPage.stream().filter(heading -> heading.lines() > 0).toList();
            }
            if (scanned.get(page.index) && scans.write(page, out)) {
                hasText = true;
            } else {
                writer.write(page, onPage);
                hasText |= page.chars() > 0;
                if (page.lacksLetters) {
                    parts.unread("text on page %d, whose font does not say which letters it shows"
                            .formatted(page.index + 1));
                }
            }
            int end = out.offset();
            if (annotated.hasNext()) {
                Annotations.write(annotated.next(), out, files, parts);
            }
            hasText |= out.offset() > end;
        }
        EmbeddedFiles.addAll(document, files);
        if (!hasText && !files.anyRead()) {
            throw files.failure().orElseGet(() -> scans.noText(pages));
        }
        // A portfolio's own page is only a cover, which must not be cited for its files.
        boolean isPortfolio = EmbeddedFiles.isPortfolio(document) && files.count() > 0;
        files.write(isPortfolio ? "File" : "Attachment", 1, out);
        Content content = new Content(out.toString()).pageOffsets(isPortfolio ? List.of() : offsets);
        describe(document.getDocumentInformation(), content);
        scans.report(content);
        return content.title().isEmpty() && !pages.isEmpty()
                ? content.title(headings.title(pages.get(0)).orElse(""))
                : content;
    }

    private static void describe(PDDocumentInformation info, Content content) {
        String title = Inline.oneLine(requireNonNullElse(info.getTitle(), ""));
        String author = Inline.oneLine(requireNonNullElse(info.getAuthor(), ""));
        Calendar created = info.getCreationDate();
        content.title(NO_TITLE.matcher(title).matches() ? "" : title)
                .authors(NO_TITLE.matcher(author).matches() ? List.of() : List.of(author))
                .createdAt(created == null ? null : created.toInstant());
    }
}
