package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.contentstream.operator.Operator;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.optionalcontent.PDOptionalContentGroup;
import org.apache.pdfbox.pdmodel.graphics.optionalcontent.PDOptionalContentProperties;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.apache.pdfbox.util.Matrix;
import org.apache.pdfbox.util.Vector;
import org.jspecify.annotations.Nullable;

/** Takes each page's visible glyphs and its rules from PDFBox, and joins the glyphs into lines. */
final class Glyphs extends PDFTextStripper {
    private final List<PdfPage> pages;
    private final @Nullable PDOptionalContentProperties layers;
    private final IdentityHashMap<PDFont, Face> faces = new IdentityHashMap<>();
    /** For each open stretch of marked content, whether it is in a layer that is switched off. */
    private final Deque<Boolean> switchedOff = new ArrayDeque<>();

    private final Set<TextPosition> unpainted = Collections.newSetFromMap(new IdentityHashMap<>());
    private Paths paths = new Paths();
    private boolean hasPicture;
    private int withoutLetters;
    private long chars;

    private Glyphs(PDDocument document) {
        pages = IntStream.range(0, document.getNumberOfPages())
                .mapToObj(PdfPage::new)
                .toList();
        layers = document.getDocumentCatalog().getOCProperties();
        setShouldSeparateByBeads(false);
        // PDFBox's own check doubles the time that a page takes. Whole fragments are compared instead.
        setSuppressDuplicateOverlappingText(false);
    }

    static List<PdfPage> of(PDDocument document) throws IOException {
        Glyphs glyphs = new Glyphs(document);
        glyphs.writeText(document, Writer.nullWriter());
        return glyphs.pages;
    }

    @Override
    protected void startPage(PDPage page) {
        paths = new Paths();
        hasPicture = false;
        withoutLetters = 0;
        faces.clear();
        switchedOff.clear();
        unpainted.clear();
    }

    @Override
    protected void processOperator(Operator operator, List<COSBase> operands) throws IOException {
        String name = operator.getName();
        switch (name) {
            case "BDC", "BMC" -> switchedOff.push(isHidden() || isLayerOff(operands));
            case "EMC" -> switchedOff.poll();
            case "Do", "BI" -> hasPicture = true;
            default -> {}
        }
        if (!paths.follow(name, operands, getGraphicsState().getCurrentTransformationMatrix())) {
            super.processOperator(operator, operands);
        }
    }

    @Override
    protected void showGlyph(Matrix matrix, PDFont font, int code, Vector displacement) throws IOException {
        if (!isHidden()) {
            // PDFBox passes a glyph on only if it knows its letter.
            withoutLetters++;
            super.showGlyph(matrix, font, code, displacement);
        }
    }

    @Override
    protected void processTextPosition(TextPosition glyph) {
        withoutLetters--;
        if (getGraphicsState().getTextState().getRenderingMode() == RenderingMode.NEITHER) {
            unpainted.add(glyph);
        }
        super.processTextPosition(glyph);
    }

    @Override
    protected void writePage() throws IOException {
        List<TextPosition> all =
                getCharactersByArticle().stream().flatMap(List::stream).toList();
        // Text that is not painted is a scan's text layer, unless the page has other text and no picture.
        boolean hidesText = !hasPicture && !unpainted.isEmpty() && unpainted.size() < all.size();
        Map<Float, List<TextPosition>> byDirection = all.stream()
                .filter(glyph -> !(hidesText && unpainted.contains(glyph)))
                .collect(Collectors.groupingBy(TextPosition::getDir, TreeMap::new, Collectors.toList()));
        List<List<TextPosition>> runs = new ArrayList<>(byDirection.values());
        runs.sort(Comparator.comparingInt(glyphs -> -glyphs.size()));
        PdfPage page = pages.get(getCurrentPageNo() - 1);
        page.lacksLetters = withoutLetters > all.size() / 10;
        for (List<TextPosition> positions : runs) {
            Upright upright = new Upright(positions, getCurrentPage().getCropBox());
            List<Glyph> glyphs = positions.stream()
                    .map(glyph -> upright.glyph(glyph, faces.computeIfAbsent(glyph.getFont(), Face::of)))
                    .toList();
            Rules rules = Rules.of(paths.segments(), upright);
            BitSet struck = rules.strikeOut(glyphs);
            Annotations.strikeOut(getCurrentPage(), upright, glyphs, struck);
            page.hasStruckText |= !struck.isEmpty();
            List<Line> lines = Line.of(Fragments.of(glyphs, struck, rules));
            if (page.lines.isEmpty()) {
                page.height = upright.height();
                page.rules = rules;
                page.lines = lines;
            } else {
                page.turned.addAll(lines);
            }
        }
        chars += page.chars();
        Markdown.checkSize(chars);
    }

    private boolean isHidden() {
        return !switchedOff.isEmpty() && switchedOff.element();
    }

    private boolean isLayerOff(List<COSBase> operands) {
        return layers != null
                && operands.size() == 2
                && COSName.OC.equals(operands.get(0))
                && operands.get(1) instanceof COSName name
                && getResources().getProperties(name) instanceof PDOptionalContentGroup layer
                && !layers.isGroupEnabled(layer);
    }
}
