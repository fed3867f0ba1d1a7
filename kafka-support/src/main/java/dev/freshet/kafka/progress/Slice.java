package dev.freshet.kafka.progress;

import dev.freshet.schemas.DocumentKey;
import java.util.SortedMap;
import java.util.TreeMap;

/** Bulk work that is being gathered, to enter the documents topic at once. Not thread-safe. */
public final class Slice {
    /** A window counts documents, and a longer one as several. */
    private static final int CHARS_PER_DOCUMENT = 1000;

    /** Over all partitions, since a slice is held in memory and may be one transaction. */
    private static final int LARGEST = 5000;

    private final Pacer pacer;
    private final SortedMap<Integer, Integer> loads = new TreeMap<>();
    private int total;
    private boolean hasText;
    private boolean full;

    Slice(Pacer pacer) {
        this.pacer = pacer;
    }

    /** @param chars of its text; 0 for a deletion or a change of readers */
    public void add(DocumentKey document, int chars) {
        int partition = document.partition(pacer.partitions());
        int load = Math.max(1, chars / CHARS_PER_DOCUMENT);
        total += load;
        hasText |= chars > 0;
        full |= loads.merge(partition, load, Integer::sum) >= pacer.window(partition) || total >= LARGEST;
    }

    /** Whether some partition's window is used up. */
    public boolean isFull() {
        return full;
    }

    /** Waits for room in each of its partitions, however long that takes, and then runs the write. */
    public void write(Runnable write) {
        if (hasText) {
            pacer.awaitShortBacklogs(loads.keySet());
        }
        pacer.write(loads, write);
    }
}
