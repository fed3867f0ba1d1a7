package dev.freshet.index;

import static java.util.Objects.requireNonNull;

import dev.freshet.index.SearchIndex.Change;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.Visibility;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Brings rows in step with their pending heads, a page of each document in turn, so that a large one delays no other. */
final class HeadRewriter implements SearchIndex.Rewriter {
    private static final int ROWS = 64;
    private static final long STEP_NANOS = Duration.ofMillis(50).toNanos();

    /** How far a document's rows have been compared with these heads. */
    private record Position(Heads heads, String after) {}

    private final RowIndex index;

    /** The document whose turn it is comes first. */
    private final Map<String, Position> positions = new LinkedHashMap<>();

    HeadRewriter(RowIndex index) {
        this.index = index;
    }

    @Override
    public int step(Set<Integer> partitions) {
        Map<String, List<StoredHead>> stored = index.pendingDocuments().stream()
                .filter(head -> partitions.contains(head.partition()))
                .collect(Collectors.groupingBy(head -> head.key().document()));
        follow(StoredHead.byDocument(
                stored.values().stream().flatMap(List::stream).toList()));
        List<Change> stale = new ArrayList<>();
        List<StoredHead> settled = new ArrayList<>();
        long began = System.nanoTime();
        for (String document : List.copyOf(positions.keySet())) {
            Position position = requireNonNull(positions.remove(document));
            List<StoredHead> heads = requireNonNull(stored.get(document));
            RowIndex.RowPage page = index.rowsOf(document, heads.get(0).partition(), position.after(), ROWS);
            page.rows().stream()
                    .flatMap(row -> Stream.of(RowIndex.withAttributes(row, position.heads()))
                            .filter(now -> !now.equals(row)))
                    .forEach(stale::add);
            if (page.last() == null) {
                heads.stream().filter(StoredHead::pending).forEach(settled::add);
            } else {
                positions.put(document, new Position(position.heads(), page.last()));
            }
            if (stale.size() >= ROWS || System.nanoTime() - began > STEP_NANOS) {
                break;
            }
        }
        if (!stale.isEmpty() || !settled.isEmpty()) {
            index.rewriteRows(stale, settled);
        }
        return positions.size();
    }

    /** A narrowed or deleted document cannot be said in its rows. It stays pending until the chunker has finished. */
    private void follow(Map<String, Heads> pending) {
        pending.values().removeIf(heads -> heads.latest().orElseThrow().getVisibility() != Visibility.CURRENT);
        positions.keySet().retainAll(pending.keySet());
        pending.forEach((document, heads) -> positions.compute(
                document, (unused, old) -> old != null && old.heads().equals(heads) ? old : new Position(heads, "")));
    }
}
