package dev.freshet.extraction.pdf;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.extract.markdown.Inline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.interactive.action.PDActionGoTo;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDDestination;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDNamedDestination;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageDestination;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageFitWidthDestination;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageXYZDestination;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineNode;

/** Reads a document's outline. */
final class PdfOutline {
    private static final int MAX_LEVEL = 6;

    /** @param y from the top of its page; 0 if it names only the page */
    record Bookmark(String title, int level, float y) {}

    private final PDDocument document;
    private final IdentityHashMap<COSDictionary, Integer> pageIndexes = new IdentityHashMap<>();
    /** An outline can be a loop. */
    private final Set<COSDictionary> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    private final Map<Integer, List<Bookmark>> byPage = new HashMap<>();

    private PdfOutline(PDDocument document) {
        this.document = document;
        document.getPages().forEach(page -> pageIndexes.put(page.getCOSObject(), pageIndexes.size()));
    }

    /** By the index of their page. */
    static Map<Integer, List<Bookmark>> of(PDDocument document) {
        PdfOutline bookmarks = new PdfOutline(document);
        PDOutlineNode outline = document.getDocumentCatalog().getDocumentOutline();
        if (outline != null) {
            bookmarks.walk(outline, 1);
        }
        return bookmarks.byPage;
    }

    private void walk(PDOutlineNode parent, int level) {
        for (PDOutlineItem item = parent.getFirstChild();
                item != null && seen.add(item.getCOSObject());
                item = item.getNextSibling()) {
            String title = Inline.oneLine(requireNonNullElse(item.getTitle(), ""));
            destinationOf(item)
                    .filter(unused -> !title.isEmpty())
                    .ifPresent(destination -> add(title, level, destination));
            if (level < MAX_LEVEL) {
                walk(item, level + 1);
            }
        }
    }

    private void add(String title, int level, PDPageDestination destination) {
        PDPage page = destination.getPage();
        int index = page == null ? destination.getPageNumber() : pageIndexes.getOrDefault(page.getCOSObject(), -1);
        int top = destination instanceof PDPageXYZDestination point
                ? point.getTop()
                : destination instanceof PDPageFitWidthDestination width ? width.getTop() : -1;
        float y = page == null || top <= 0 ? 0 : page.getCropBox().getUpperRightY() - top;
        if (index >= 0) {
            byPage.computeIfAbsent(index, unused -> new ArrayList<>()).add(new Bookmark(title, level, y));
        }
    }

    private Optional<PDPageDestination> destinationOf(PDOutlineItem item) {
        try {
            PDDestination destination =
                    item.getAction() instanceof PDActionGoTo jump ? jump.getDestination() : item.getDestination();
            if (destination instanceof PDNamedDestination name) {
                return Optional.ofNullable(document.getDocumentCatalog().findNamedDestinationPage(name));
            }
            return destination instanceof PDPageDestination page ? Optional.of(page) : Optional.empty();
        } catch (IOException brokenLink) {
            return Optional.empty();
        }
    }
}
