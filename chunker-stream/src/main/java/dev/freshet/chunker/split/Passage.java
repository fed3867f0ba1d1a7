package dev.freshet.chunker.split;

import java.util.List;

/**
 * One piece of a document, sized for the embedding model.
 *
 * @param text the document's text from {@code start} to {@code end}, after any repeated table header or code fence
 * @param section the headings above it, outermost first
 */
public record Passage(String text, List<String> section, int start, int end) {}
