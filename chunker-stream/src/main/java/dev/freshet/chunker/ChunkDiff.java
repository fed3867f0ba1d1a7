package dev.freshet.chunker;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.EmittedChunk;
import dev.freshet.schemas.avro.Location;
import dev.freshet.schemas.avro.Shift;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The least that takes a document's chunks to a plan. A passage that only moved is not written again: the head says how
 * far it went.
 *
 * @param changes upserts first, so that the document never drops out of search
 * @param keepsChunks whether any chunk stays as it was written
 */
record ChunkDiff(Deque<Change> changes, List<Shift> shifts, boolean keepsChunks) {
    /** Shifts add up over edits. Beyond this many, the shortest runs of passages are written again instead. */
    static final int MAX_SHIFTS = 64;

    /** @param planned null for a tombstone */
    record Change(String key, @Nullable Planned planned) {}

    private record Kept(String key, Shift shift) {}

    /** @param emitted by key. Empty for a chunk that is there but cannot be vouched for. */
    static ChunkDiff between(Map<String, Optional<EmittedChunk>> emitted, List<Planned> plan) {
        List<Kept> kept = new ArrayList<>();
        Set<String> unchanged = new HashSet<>();
        for (Planned planned : plan) {
            Optional<EmittedChunk> same = emitted.getOrDefault(planned.key(), Optional.empty())
                    .filter(chunk -> chunk.getChecksum().equals(planned.checksum()));
            if (same.isPresent() && planned.chunk().getKind() == ChunkKind.SEGMENT) {
                unchanged.add(planned.key());
            } else {
                same.flatMap(chunk -> shiftOf(chunk, planned.chunk().getLocation()))
                        .ifPresent(shift -> kept.add(new Kept(planned.key(), shift)));
            }
        }
        List<Shift> shifts = new ArrayList<>();
        for (List<Kept> run : longestFirst(kept)) {
            Shift first = run.get(0).shift();
            boolean moved = distanceOf(first).stream().anyMatch(distance -> distance != 0);
            if (!moved || shifts.size() < MAX_SHIFTS) {
                run.forEach(passage -> unchanged.add(passage.key()));
                if (moved) {
                    shifts.add(Shift.newBuilder(first)
                            .setLastOrdinal(run.get(run.size() - 1).shift().getLastOrdinal())
                            .build());
                }
            }
        }
        Deque<Change> changes = new ArrayDeque<>();
        Set<String> gone = new LinkedHashSet<>(emitted.keySet());
        for (Planned planned : plan) {
            gone.remove(planned.key());
            if (!unchanged.contains(planned.key())) {
                changes.add(new Change(planned.key(), planned));
            }
        }
        gone.forEach(key -> changes.add(new Change(key, null)));
        return new ChunkDiff(changes, shifts, !unchanged.isEmpty());
    }

    /** Empty if it did not move as a whole, as when a page now ends within it. */
    private static Optional<Shift> shiftOf(EmittedChunk chunk, Location to) {
        Location from = chunk.getLocation();
        Shift shift = new Shift(
                chunk.getVersion(),
                from.getOrdinal(),
                from.getOrdinal(),
                to.getOrdinal() - from.getOrdinal(),
                to.getStart() - from.getStart(),
                requireNonNullElse(to.getFirstPage(), 0) - requireNonNullElse(from.getFirstPage(), 0),
                requireNonNullElse(to.getFirstLine(), 0) - requireNonNullElse(from.getFirstLine(), 0));
        return Optional.of(shift).filter(by -> Heads.move(from, by).equals(to));
    }

    /** Runs of passages that were written together, and have moved together. */
    private static List<List<Kept>> longestFirst(List<Kept> kept) {
        kept.sort(Comparator.comparing(
                Kept::shift,
                Comparator.comparingLong(Shift::getChunkVersion).thenComparingInt(Shift::getFirstOrdinal)));
        List<List<Kept>> runs = new ArrayList<>();
        Shift last = null;
        for (Kept passage : kept) {
            Shift shift = passage.shift();
            if (last == null
                    || last.getChunkVersion() != shift.getChunkVersion()
                    || !distanceOf(last).equals(distanceOf(shift))) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(passage);
            last = shift;
        }
        runs.sort(Comparator.comparingInt(run -> -run.size()));
        return runs;
    }

    private static List<Integer> distanceOf(Shift shift) {
        return List.of(shift.getOrdinals(), shift.getCharacters(), shift.getPages(), shift.getLines());
    }
}
