package dev.freshet.extraction.pdf;

import dev.freshet.extraction.parts.InnerFiles;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDDocumentNameDictionary;
import org.apache.pdfbox.pdmodel.common.PDNameTreeNode;
import org.apache.pdfbox.pdmodel.common.filespecification.PDComplexFileSpecification;
import org.apache.pdfbox.pdmodel.common.filespecification.PDEmbeddedFile;
import org.apache.pdfbox.pdmodel.common.filespecification.PDFileSpecification;
import org.jspecify.annotations.Nullable;

/** The files that are attached to a PDF, or make up a portfolio. */
final class EmbeddedFiles {
    private static final int MAX_NODES = 10_000;

    private EmbeddedFiles() {}

    static boolean isPortfolio(PDDocument document) {
        return document.getDocumentCatalog().getCOSObject().containsKey("Collection");
    }

    static void addAll(PDDocument document, InnerFiles files) throws IOException {
        PDDocumentNameDictionary names = document.getDocumentCatalog().getNames();
        Deque<PDNameTreeNode<PDComplexFileSpecification>> nodes = new ArrayDeque<>();
        if (names != null && names.getEmbeddedFiles() != null) {
            nodes.add(names.getEmbeddedFiles());
        }
        // The tree can be a loop.
        Set<COSDictionary> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        while (!nodes.isEmpty() && seen.size() < MAX_NODES) {
            PDNameTreeNode<PDComplexFileSpecification> node = nodes.remove();
            if (seen.add(node.getCOSObject())) {
                for (PDComplexFileSpecification file : Objects.requireNonNullElse(
                                node.getNames(), Map.<String, PDComplexFileSpecification>of())
                        .values()) {
                    add(file, files);
                }
                nodes.addAll(Objects.requireNonNullElse(node.getKids(), List.of()));
            }
        }
    }

    static void add(@Nullable PDFileSpecification specification, InnerFiles files) {
        if (specification instanceof PDComplexFileSpecification file) {
            PDEmbeddedFile stream =
                    file.getEmbeddedFile() == null ? file.getEmbeddedFileUnicode() : file.getEmbeddedFile();
            if (stream != null) {
                files.addPacked(Objects.toString(file.getFilename(), "unnamed"), stream::createInputStream);
            }
        }
    }
}
