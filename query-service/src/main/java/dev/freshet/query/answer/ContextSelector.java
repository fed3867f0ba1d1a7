package dev.freshet.query.answer;

import dev.freshet.query.search.Hit;
import dev.freshet.query.search.ParentSections;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses what a chat model reads: the best passages that fit the budget, each widened with a share of what is left. */
final class ContextSelector {
    private static final int TAG_BYTES = 40;

    private record Place(DocumentKey document, int ordinal) {
        static Place of(Chunk passage) {
            return new Place(
                    DocumentKey.of(passage.getInfo()), passage.getLocation().getOrdinal());
        }
    }

    private ContextSelector() {}

    static List<ParentSections.Span> of(List<Hit> passages, ParentSections sections, int tokens) {
        long room = (long) tokens * Prompts.BYTES_PER_TOKEN;
        List<Chunk> chosen = new ArrayList<>();
        for (Hit found : passages) {
            long size = TAG_BYTES
                    + Limits.utf8Length(
                            Prompts.labelOf(found.chunk()) + found.chunk().getText());
            if (size <= room) {
                chosen.add(found.chunk());
                room -= size;
            } else if (chosen.isEmpty()) {
                String start = Limits.cut(found.chunk().getText(), (int) room / 2);
                return List.of(new ParentSections.Span(start, List.of(found.chunk())));
            }
        }
        Set<Place> taken = chosen.stream().map(Place::of).collect(Collectors.toCollection(HashSet::new));
        List<ParentSections.Span> spans = new ArrayList<>();
        for (Chunk passage : chosen) {
            long own = Limits.utf8Length(passage.getText());
            long share = spans.size() == chosen.size() - 1 ? room : room / 2;
            int maxChars = (int) ((own + share) * passage.getText().length() / Math.max(1, own));
            ParentSections.Span span =
                    sections.around(passage, maxChars, neighbour -> !taken.contains(Place.of(neighbour)));
            long added = Limits.utf8Length(span.text()) - own;
            if (added > room) {
                span = ParentSections.Span.of(passage);
            } else {
                room -= added;
            }
            span.passages().forEach(part -> taken.add(Place.of(part)));
            spans.add(span);
        }
        return spans;
    }
}
