package dev.freshet.extraction.pdf;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.rendering.ImageType;
import org.apache.pdfbox.rendering.PDFRenderer;

/** Reads the pages of one document that are pictures, and keeps count of those that it could not. */
final class Scans {
    private static final int MAX_PAGES = 1000;
    /** A scan may have a stamp or a page number as real text. */
    private static final int STAMP_CHARS = 40;

    private static final int DPI = 300;
    private static final double MAX_PIXELS = 16e6;
    private static final int MAX_LISTED = 100;

    private final PDDocument document;
    private final Ocr ocr;
    private final Hyphens hyphens;
    private final List<Integer> unread = new ArrayList<>();
    private int tried;

    Scans(PDDocument document, Ocr ocr, Hyphens hyphens) {
        this.document = document;
        this.ocr = ocr;
        this.hyphens = hyphens;
    }

    static boolean mayBeScan(PdfPage page, PDPage source) throws IOException {
        if (page.lacksLetters && page.chars() <= STAMP_CHARS) {
            return true;
        }
        if (page.chars() > STAMP_CHARS || page.hasStruckText || !source.hasContents()) {
            return false;
        }
        PDResources resources = source.getResources();
        if (resources != null) {
            for (COSName name : resources.getXObjectNames()) {
                if (page.chars() == 0 || resources.isImageXObject(name)) {
                    return true;
                }
            }
        }
        // Pictures can also stand in the content itself, as can letters drawn as curves.
        try (InputStream content = source.getContents()) {
            return page.chars() == 0 && content.readNBytes(1024).length == 1024;
        }
    }

    /** Whether it found more text than the page has of its own, and wrote it. */
    boolean write(PdfPage page, Markdown out) throws IOException {
        String text =
                ocr.isAvailable() && tried++ < MAX_PAGES ? recognise(page.index).strip() : "";
        if (text.length() <= page.chars() + page.lines.size() * 2) {
            if (page.chars() == 0) {
                unread.add(page.index + 1);
            }
            return false;
        }
        hyphens.learn(text.lines().toList());
        for (String lines : text.split("\n\\s*\n", -1)) {
            StringBuilder paragraph = new StringBuilder();
            lines.lines().forEach(line -> hyphens.join(paragraph, line.strip()));
            out.paragraph(paragraph.toString());
        }
        return true;
    }

    private String recognise(int index) throws IOException {
        PDRectangle box = document.getPage(index).getCropBox();
        int dpi = (int) Math.max(1, Math.min(DPI, 72 * Math.sqrt(MAX_PIXELS / (box.getWidth() * box.getHeight()))));
        PDFRenderer renderer = new PDFRenderer(document);
        renderer.setSubsamplingAllowed(true);
        return ocr.read(renderer.renderImageWithDPI(index, dpi, ImageType.GRAY), dpi);
    }

    UnreadableException noText(List<PdfPage> pages) {
        if (pages.stream().anyMatch(page -> page.lacksLetters)) {
            return UnreadableException.unusable("The PDF's fonts do not say which letters they show"
                    + (ocr.isAvailable() ? "" : ", and OCR is off or Tesseract is not installed"));
        }
        return UnreadableException.unusable("The PDF has no text"
                + (unread.isEmpty() || ocr.isAvailable()
                        ? ""
                        : ". Its pages are pictures, and OCR is off or Tesseract is not installed"));
    }

    void report(Content content) {
        if (!unread.isEmpty()) {
            content.metadata(
                            "pages-without-text",
                            unread.stream()
                                    .limit(MAX_LISTED)
                                    .map(String::valueOf)
                                    .toList())
                    .remark("%d of its %d pages are pictures that gave no text"
                            .formatted(unread.size(), document.getNumberOfPages()));
        }
    }
}
