package dev.freshet.query.answer;

import dev.freshet.query.error.Refusal;
import dev.freshet.query.search.ParentSections;
import dev.freshet.query.text.Blocks;
import dev.freshet.schemas.avro.Chunk;
import java.util.List;

/** Puts a block together again where the chunker had to cut it. Half a procedure, or half a row, would mislead. */
record WholeBlocks(ParentSections sections) {
    private static final int MOST_STEPS_CHARS = 4000;
    private static final int MOST_OTHER_CHARS = 900;

    /** Reading a longer document whole would hold the answer up. */
    private static final int MOST_DOCUMENT_CHARS = 500_000;

    /** Its passage is then the stretch of the document that holds both. */
    Quote of(Quote quote) {
        Chunk passage = quote.passage();
        Blocks.Block part = quote.block();
        boolean atAnEdge = passage.getText().substring(0, part.start()).isBlank()
                || passage.getText().substring(part.end()).isBlank();
        if (!atAnEdge
                || part.kind() == Blocks.Kind.SOURCE
                || passage.getDocumentLength() <= passage.getText().length()
                || passage.getDocumentLength() > MOST_DOCUMENT_CHARS) {
            return quote;
        }
        ParentSections.Span span;
        try {
            span = sections.around(
                    passage, MOST_STEPS_CHARS, other -> other.getSection().equals(passage.getSection()));
        } catch (Refusal beingUpdated) {
            return quote;
        }
        int offset = passage.getLocation().getStart()
                - span.passages().get(0).getLocation().getStart();
        int start = span.text().indexOf(part.text(), offset);
        int end = start + part.text().length();
        List<Blocks.Block> blocks = start < 0 || span.passages().size() == 1 ? List.of() : Blocks.of(span.text());
        return blocks.stream()
                .filter(block -> block.start() <= start
                        && end <= block.end()
                        && block.text().length() > end - start)
                .filter(block ->
                        block.kind() == Blocks.Kind.STEPS || block.readable().length() <= MOST_OTHER_CHARS)
                .findFirst()
                .map(whole -> {
                    int to = Math.min(
                            span.text().length(),
                            passage.getLocation().getEnd()
                                    - passage.getLocation().getStart()
                                    + offset);
                    String text = span.text().substring(Math.min(offset, whole.start()), Math.max(to, whole.end()));
                    return new Quote(Chunk.newBuilder(passage).setText(text).build(), whole, quote.score());
                })
                .orElse(quote);
    }
}
