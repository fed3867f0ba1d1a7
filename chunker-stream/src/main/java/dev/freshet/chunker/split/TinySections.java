package dev.freshet.chunker.split;

import dev.freshet.schemas.avro.Document;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Collects a document's passages, merging sibling sections that are too small to stand alone.
 *
 * <p>People filter and cite by section, so a short section that says something keeps its own passage. Only stubs such
 * as "TBD" merge, and long lists of short entries such as a glossary's. They take their parent's path, which is true of
 * them all.
 */
final class TinySections {
    private static final int STUB_TOKENS = 3;
    private static final int SHORT_TOKENS = 24;
    private static final int SHORT_CHARS = 400;
    private static final int LONG_LIST = 50;

    private record Section(Passage passage, boolean stub) {}

    private final Sizing sizing;
    private final Document document;
    private final Pages pages;
    private final List<Passage> passages = new ArrayList<>();
    /** Short sections in a row, with one parent and on one page. */
    private final List<Section> siblings = new ArrayList<>();

    TinySections(Sizing sizing, Document document, Pages pages) {
        this.sizing = sizing;
        this.document = document;
        this.pages = pages;
    }

    /** @param bodyStart where the section's text starts, after its heading */
    void add(List<Passage> section, int bodyStart) {
        Passage first = section.get(0);
        int tokens = section.size() == 1 ? bodyTokens(first, bodyStart) : Integer.MAX_VALUE;
        if (tokens > SHORT_TOKENS || !continuesSiblings(first)) {
            flush();
        }
        if (tokens > SHORT_TOKENS) {
            passages.addAll(section);
        } else {
            // An outline's entry is no stub: a key with a one-word value is what its reader looks for.
            siblings.add(new Section(
                    first, tokens <= STUB_TOKENS && document.getOutline().isEmpty()));
        }
    }

    List<Passage> finish() {
        flush();
        return passages;
    }

    private int bodyTokens(Passage passage, int bodyStart) {
        int length = passage.end() - passage.start();
        boolean mayMerge = !passage.section().isEmpty()
                && length <= SHORT_CHARS
                && length == passage.text().length();
        return mayMerge
                ? sizing.tokens().count(document.getText().substring(Math.min(bodyStart, passage.end()), passage.end()))
                : Integer.MAX_VALUE;
    }

    private boolean continuesSiblings(Passage passage) {
        if (siblings.isEmpty()) {
            return true;
        }
        Passage first = siblings.get(0).passage();
        return parent(first).equals(parent(passage)) && passage.end() <= pages.endOfPageAt(first.start());
    }

    private void flush() {
        Deque<Passage> merging = new ArrayDeque<>();
        for (Section entry : siblings) {
            if (entry.stub() || siblings.size() > LONG_LIST) {
                merging.add(entry.passage());
            } else {
                merge(merging);
                passages.add(entry.passage());
            }
        }
        merge(merging);
        siblings.clear();
    }

    /** Empties the queue. */
    private void merge(Deque<Passage> sections) {
        if (sections.isEmpty()) {
            return;
        }
        TokenBudget frame = new TokenBudget(sizing, document, parent(sections.getFirst()));
        PieceMerger joiner = new PieceMerger(frame, Cohesion.BY_STRUCTURE, run -> {
            Passage first = sections.getFirst();
            run.forEach(piece -> sections.removeFirst());
            if (run.size() == 1) {
                passages.add(first);
            } else {
                frame.write(run, passages::add);
            }
        });
        for (Passage section : List.copyOf(sections)) {
            joiner.accept(
                    frame.measure(new Span(section.start(), section.end()), Boundary.PARAGRAPH, RepeatedHeader.NONE));
        }
        joiner.flush();
    }

    private static List<String> parent(Passage passage) {
        return List.copyOf(passage.section().subList(0, passage.section().size() - 1));
    }
}
