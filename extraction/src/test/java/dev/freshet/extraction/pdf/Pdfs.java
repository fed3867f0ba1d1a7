package dev.freshet.extraction.pdf;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts.FontName;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.rendering.ImageType;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.util.Matrix;

/** Draws PDFs, with positions from the top left of a letter-sized page. */
public final class Pdfs {
    static {
        FontMappers.set(new BundledFonts());
    }

    final PDDocument document = new PDDocument();
    private PDPage page;

    public Pdfs page() {
        page = new PDPage();
        document.addPage(page);
        return this;
    }

    public Pdfs text(float x, float y, String... lines) throws IOException {
        return text(FontName.HELVETICA, 10, x, y, lines);
    }

    Pdfs text(FontName font, float size, float x, float y, String... lines) throws IOException {
        try (PDPageContentStream out = content()) {
            out.beginText();
            out.setFont(new PDType1Font(font), size);
            out.newLineAtOffset(x, 792 - y);
            for (String line : lines) {
                out.showText(line);
                out.newLineAtOffset(0, -1.2f * size);
            }
            out.endText();
        }
        return this;
    }

    /** Each row has its cells between bars. They stand 100 points apart, and the rows 18. */
    Pdfs rows(float y, String... rows) throws IOException {
        for (int row = 0; row < rows.length; row++) {
            String[] cells = rows[row].split("\\|", -1);
            for (int column = 0; column < cells.length; column++) {
                text(76 + 100 * column, y + 18 * row, cells[column]);
            }
        }
        return this;
    }

    Pdfs rule(float x, float y, float toX, float toY) throws IOException {
        try (PDPageContentStream out = content()) {
            out.moveTo(x, 792 - y);
            out.lineTo(toX, 792 - toY);
            out.stroke();
        }
        return this;
    }

    /** Rules around the cells that {@link #rows} writes from the same y. */
    Pdfs grid(float y, int rows, int columns) throws IOException {
        for (int row = 0; row <= rows; row++) {
            rule(72, y - 13 + 18 * row, 72 + 100 * columns, y - 13 + 18 * row);
        }
        for (int column = 0; column <= columns; column++) {
            rule(72 + 100 * column, y - 13, 72 + 100 * column, y - 13 + 18 * rows);
        }
        return this;
    }

    /** Turns all that is on the page so far. */
    Pdfs turn(double degrees) throws IOException {
        try (PDPageContentStream out =
                new PDPageContentStream(document, page, PDPageContentStream.AppendMode.PREPEND, true)) {
            out.transform(Matrix.getRotateInstance(Math.toRadians(degrees), 0, 0));
        }
        return this;
    }

    /** Adds pages that each have a picture of the words, and no text. */
    public Pdfs scans(int pages, String words) throws IOException {
        BufferedImage picture;
        try (PDDocument original = Loader.loadPDF(
                new Pdfs().page().text(FontName.HELVETICA, 16, 72, 100, words).bytes())) {
            picture = new PDFRenderer(original).renderImageWithDPI(0, 200, ImageType.GRAY);
        }
        PDImageXObject first = LosslessFactory.createFromImage(document, picture);
        byte[] encoded = first.getCOSObject().createRawInputStream().readAllBytes();
        for (int i = 0; i < pages; i++) {
            try (PDPageContentStream out = page().content()) {
                PDImageXObject copy = new PDImageXObject(
                        document,
                        new ByteArrayInputStream(encoded),
                        COSName.FLATE_DECODE,
                        first.getWidth(),
                        first.getHeight(),
                        8,
                        first.getColorSpace());
                out.drawImage(copy, 0, 0, 612, 792);
            }
        }
        return this;
    }

    public byte[] bytes() throws IOException {
        try (document) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        }
    }

    private PDPageContentStream content() throws IOException {
        return new PDPageContentStream(document, page, PDPageContentStream.AppendMode.APPEND, true);
    }
}
