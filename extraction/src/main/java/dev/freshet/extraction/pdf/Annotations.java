package dev.freshet.extraction.pdf;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.extraction.parts.Parts;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationFileAttachment;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationFreeText;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationMarkup;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationRubberStamp;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationStrikeout;
import org.jsoup.Jsoup;

/** What people added to a page: text that they typed onto it, notes, and lines through its words. */
final class Annotations {
    private static final int QUAD = 8;

    private Annotations() {}

    static void write(PDPage page, Markdown out, InnerFiles files, Parts parts) throws IOException {
        for (PDAnnotation annotation : shown(page)) {
            if (annotation instanceof PDAnnotationFileAttachment clipped) {
                EmbeddedFiles.add(clipped.getFile(), files);
            }
            if (annotation instanceof PDAnnotationMarkup markup) {
                String text = textOf(markup);
                boolean onPage = markup instanceof PDAnnotationFreeText;
                out.paragraph(onPage || text.isBlank() ? text : "Note: " + text);
                if (text.isBlank() && (onPage || markup instanceof PDAnnotationRubberStamp)) {
                    parts.unread("stamps and annotations that are only drawn");
                }
            }
        }
    }

    /** Adds the indexes of the glyphs that a reviewer struck out. */
    static void strikeOut(PDPage page, Upright upright, List<Glyph> glyphs, BitSet struck) {
        for (PDAnnotation annotation : shown(page)) {
            float[] quads = annotation instanceof PDAnnotationStrikeout line ? line.getQuadPoints() : null;
            for (int quad = 0; quads != null && quad + QUAD <= quads.length; quad += QUAD) {
                Rectangle2D area = new Rectangle2D.Float();
                for (int corner = quad; corner < quad + QUAD; corner += 2) {
                    Point2D.Float point = upright.point(new Point2D.Float(quads[corner], quads[corner + 1]));
                    if (corner == quad) {
                        area.setRect(point.x, point.y, 0, 0);
                    }
                    area.add(point);
                }
                IntStream.range(0, glyphs.size())
                        .filter(i -> area.contains(
                                glyphs.get(i).middle(),
                                glyphs.get(i).y() - glyphs.get(i).size() / 3))
                        .forEach(struck::set);
            }
        }
    }

    /** An entry that is no annotation costs the page only its annotations. */
    private static List<PDAnnotation> shown(PDPage page) {
        try {
            // Links are most of a manual's annotations, and have no text.
            return page.getAnnotations(annotation -> annotation instanceof PDAnnotationMarkup).stream()
                    .filter(annotation -> !annotation.isHidden() && !annotation.isNoView())
                    .toList();
        } catch (IOException malformed) {
            return List.of();
        }
    }

    private static String textOf(PDAnnotationMarkup annotation) {
        String plain = requireNonNullElse(annotation.getContents(), "");
        return plain.isBlank()
                ? Jsoup.parse(requireNonNullElse(annotation.getRichContents(), ""))
                        .text()
                : plain;
    }
}
