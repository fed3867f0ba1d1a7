package dev.freshet.chunker.split;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.OutlineEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits at sections, and within each at the best seams that give passages of the right size. */
record StructureChunker(Sizing sizing, Cohesion cohesion) implements Chunker {
    /** Headings with no text of their own move on to the next section, up to this much of them. */
    private static final int MAX_CARRIED_CHARS = 200;
    /** Keeps a text of millions of headings from becoming millions of passages. The rest of it has no section. */
    private static final int MAX_SECTIONS = 100_000;

    @Override
    public List<Passage> split(Document document) {
        String text = document.getText();
        if (text.isBlank()) {
            return BlankText.passages(document);
        }
        Walk walk = new Walk(document);
        switch (document.getSyntax()) {
            case MARKDOWN -> MarkdownBlocks.read(text, walk::read);
            case PLAIN -> walk.read(Block.of(Block.Kind.PROSE, 0, text.length(), Boundary.PARAGRAPH));
            case CODE -> walk.read(Block.of(Block.Kind.LINES, 0, text.length(), Boundary.PARAGRAPH));
        }
        return walk.finish();
    }

    /** One pass over one document, dealing its blocks out to sections. */
    private final class Walk {
        private final Document document;
        private final Pages pages;
        private final TinySections result;
        private final SectionPaths headings = new SectionPaths();
        private final List<Passage> passages = new ArrayList<>();
        private int nextEntry;
        private int sections;
        private List<String> path = List.of();
        private int bodyStart;
        /** Null until the section has text. */
        private @Nullable SectionWriter writer;
        /** Headings that wait for the text beneath them. */
        private @Nullable Span carried;

        Walk(Document document) {
            this.document = document;
            this.pages = new Pages(document);
            this.result = new TinySections(sizing, document, pages);
        }

        void read(Block block) {
            List<OutlineEntry> outline = document.getOutline();
            if (outline.isEmpty() && block.kind() == Block.Kind.HEADING) {
                startSection(headings.enter(block));
            }
            int from = block.start();
            while (nextEntry < outline.size() && outline.get(nextEntry).getOffset() < block.end()) {
                OutlineEntry entry = outline.get(nextEntry++);
                int offset = Math.max(from, Span.betweenCharacters(document.getText(), entry.getOffset()));
                add(block.within(from, offset));
                startSection(SectionPaths.bounded(entry.getPath()));
                from = offset;
            }
            add(block.within(from, block.end()));
        }

        List<Passage> finish() {
            writeCarried();
            endSection();
            return result.finish();
        }

        private void add(Block block) {
            if (Span.trimmed(document.getText(), block.start(), block.end()).isEmpty()) {
                return;
            }
            int from = carried == null ? block.start() : carried.start();
            if (block.kind() == Block.Kind.HEADING) {
                carried = new Span(from, block.end());
            } else {
                carried = null;
                writer(block.start()).add(from, block);
            }
        }

        private void startSection(List<String> next) {
            if (sections > MAX_SECTIONS) {
                return;
            }
            if (carried != null && carried.length() > MAX_CARRIED_CHARS) {
                writeCarried();
            }
            endSection();
            path = ++sections > MAX_SECTIONS ? List.of() : next;
        }

        private void writeCarried() {
            Span span = carried;
            if (span != null) {
                carried = null;
                writer(span.start())
                        .add(span.start(), Block.of(Block.Kind.PROSE, span.start(), span.end(), Boundary.PARAGRAPH));
            }
        }

        private SectionWriter writer(int offset) {
            if (writer == null) {
                writer = new SectionWriter(new TokenBudget(sizing, document, path), pages, cohesion, passages::add);
                bodyStart = offset;
            }
            return writer;
        }

        private void endSection() {
            if (writer != null) {
                writer.close();
                writer = null;
                result.add(passages, bodyStart);
                passages.clear();
            }
        }
    }
}
