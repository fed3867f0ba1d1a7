package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.io.Writer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDFontDescriptor;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;

/** Takes each page's glyphs from PDFBox, and joins them into lines. */
final class Glyphs extends PDFTextStripper {
    /** In font sizes, as are the other gaps. */
    static final float WORD_GAP = 0.14f;

    private static final float FRAGMENT_GAP = 0.8f;
    private static final Pattern MONOSPACED =
            Pattern.compile("(?i)mono(?!type)|courier|consol|menlo|typewriter|nimbusmon|cm(?:sl|i)?tt|sftt|txtt");

    private final List<PdfPage> pages;
    private final IdentityHashMap<PDFont, Boolean> monospaced = new IdentityHashMap<>();
    private long chars;

    private Glyphs(int count) {
        pages = IntStream.range(0, count).mapToObj(PdfPage::new).toList();
        setShouldSeparateByBeads(false);
        // PDFBox's own check doubles the time that a page takes. Whole fragments are compared instead.
        setSuppressDuplicateOverlappingText(false);
    }

    static List<PdfPage> of(PDDocument document) throws IOException {
        Glyphs glyphs = new Glyphs(document.getNumberOfPages());
        glyphs.writeText(document, Writer.nullWriter());
        return glyphs.pages;
    }

    @Override
    protected void writePage() throws IOException {
        Map<Float, List<TextPosition>> byDirection = getCharactersByArticle().stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(TextPosition::getDir, TreeMap::new, Collectors.toList()));
        List<List<TextPosition>> runs = new ArrayList<>(byDirection.values());
        runs.sort(Comparator.comparingInt(glyphs -> -glyphs.size()));
        PdfPage page = pages.get(getCurrentPageNo() - 1);
        PDRectangle box = getCurrentPage().getCropBox();
        for (List<TextPosition> glyphs : runs) {
            if (page.lines.isEmpty()) {
                page.height = glyphs.get(0).getDir() % 180 == 0 ? box.getHeight() : box.getWidth();
                page.lines = Line.of(fragments(glyphs));
            } else {
                page.turned.addAll(Line.of(fragments(glyphs)));
            }
        }
        monospaced.clear();
        chars += page.chars();
        Markdown.checkSize(chars);
    }

    private List<Fragment> fragments(List<TextPosition> glyphs) {
        List<Fragment> fragments = new ArrayList<>();
        Run run = null;
        for (TextPosition glyph : glyphs) {
            if (glyph.getUnicode().isBlank()) {
                if (run != null) {
                    run.spaced = true;
                }
            } else if (run == null || !run.add(glyph)) {
                if (run != null) {
                    run.finish(fragments);
                }
                run = new Run(glyph);
            }
        }
        if (run != null) {
            run.finish(fragments);
        }
        return fragments;
    }

    private static boolean isMonospaced(PDFont font) {
        PDFontDescriptor descriptor = font.getFontDescriptor();
        boolean latin = !font.getSubType().equals("Type0");
        return (latin && descriptor != null && descriptor.isFixedPitch())
                || MONOSPACED.matcher(String.valueOf(font.getName())).find();
    }

    /** Fonts of bitmaps have a scale that says nothing of their size. */
    private static float sizeOf(TextPosition glyph) {
        float size = Math.abs(glyph.getYScale());
        return size < 2 ? 10 : size;
    }

    private final class Run {
        private final StringBuilder text = new StringBuilder();
        private final float left;
        private float right;
        private float y;
        private float size;
        private float lastX;
        private String last = "";
        private boolean fixedPitch = true;
        private boolean spaced;

        Run(TextPosition first) {
            left = first.getXDirAdj();
            append(first);
        }

        boolean add(TextPosition glyph) {
            float scale = Math.max(size, sizeOf(glyph));
            float gap = glyph.getXDirAdj() - right;
            if (Math.abs(glyph.getYDirAdj() - y) > 0.5 * scale
                    || gap > FRAGMENT_GAP * scale
                    || glyph.getXDirAdj() < lastX - 0.15 * scale) {
                return false;
            }
            boolean drawnTwice =
                    glyph.getUnicode().equals(last) && glyph.getXDirAdj() - lastX < glyph.getWidthDirAdj() / 3;
            if (!drawnTwice) {
                text.append(spaced || gap > WORD_GAP * scale ? " " : "");
                append(glyph);
            }
            return true;
        }

        private void append(TextPosition glyph) {
            last = glyph.getUnicode();
            char first = last.charAt(0);
            if (first >= '\ufb00' && first <= '\ufb06') {
                text.append(Normalizer.normalize(last, Normalizer.Form.NFKC));
            } else {
                text.append(glyph.getVisuallyOrderedUnicode());
            }
            if (sizeOf(glyph) > size) {
                size = sizeOf(glyph);
                y = glyph.getYDirAdj();
            }
            lastX = glyph.getXDirAdj();
            right = Math.max(right, lastX + glyph.getWidthDirAdj());
            fixedPitch = fixedPitch && monospaced.computeIfAbsent(glyph.getFont(), Glyphs::isMonospaced);
            spaced = false;
        }

        /** Bold type and shadows are often the same text, drawn again a little to the side. */
        void finish(List<Fragment> fragments) {
            Fragment fragment = new Fragment(text.toString(), left, right, y, size, fixedPitch, fragments.size());
            boolean drawnTwice = fragments.subList(Math.max(0, fragments.size() - 4), fragments.size()).stream()
                    .anyMatch(other -> other.text().equals(fragment.text())
                            && Math.abs(other.left() - left) < size / 6
                            && Math.abs(other.y() - y) < size / 6);
            if (!drawnTwice) {
                fragments.add(fragment);
            }
        }
    }
}
