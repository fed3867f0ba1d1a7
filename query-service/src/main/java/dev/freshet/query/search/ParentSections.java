package dev.freshet.query.search;

import dev.freshet.index.Scope;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Widens passages to the sections that they lie in, from their documents' whole texts. */
public final class ParentSections {
    private static final int MAX_CHARS = 32_000;

    private ParentSections() {}

    /** A passage whose document has changed since it was found stands for its own section. */
    public static Map<ChunkKey, String> of(List<Found> passages, Documents documents, Scope scope) {
        Map<ChunkKey, String> sections = new HashMap<>();
        passages.stream()
                .collect(Collectors.groupingBy(
                        found -> DocumentKey.of(found.chunk().getInfo())))
                .forEach((key, hits) -> {
                    Optional<Documents.Whole> document = documents.read(key, scope);
                    for (Found hit : hits) {
                        sections.put(
                                hit.key(),
                                document.flatMap(whole -> sectionOf(hit.chunk(), whole))
                                        .orElse(hit.chunk().getText()));
                    }
                });
        return sections;
    }

    private static Optional<String> sectionOf(Chunk passage, Documents.Whole whole) {
        List<Chunk> all = whole.passages();
        int first = passage.getLocation().getOrdinal();
        if (first >= all.size() || !all.get(first).getRevision().equals(passage.getRevision())) {
            return Optional.empty();
        }
        int last = first;
        for (boolean grew = true; grew; ) {
            boolean backwards = first > 0 && joins(passage, all.get(first - 1), all.get(first - 1), all.get(last));
            first -= backwards ? 1 : 0;
            boolean forwards =
                    last + 1 < all.size() && joins(passage, all.get(last + 1), all.get(first), all.get(last + 1));
            last += forwards ? 1 : 0;
            grew = backwards || forwards;
        }
        return Optional.of(whole.text()
                .substring(
                        all.get(first).getLocation().getStart(),
                        all.get(last).getLocation().getEnd()));
    }

    private static boolean joins(Chunk passage, Chunk neighbour, Chunk from, Chunk to) {
        List<String> section = passage.getSection();
        List<String> other = neighbour.getSection();
        // Text before the first heading is a section of its own, not the parent of all.
        boolean within = section.isEmpty()
                ? other.isEmpty()
                : other.size() >= section.size()
                        && other.subList(0, section.size()).equals(section);
        return within && to.getLocation().getEnd() - from.getLocation().getStart() <= MAX_CHARS;
    }
}
