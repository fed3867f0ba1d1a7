package dev.freshet.chunker.split;

import dev.freshet.schemas.avro.Document;
import java.util.Arrays;

/** Where a document's pages start. */
final class Pages {
    private final int[] starts;

    Pages(Document document) {
        starts = document.getPageOffsets().stream()
                .mapToInt(offset -> Span.betweenCharacters(document.getText(), offset))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Where the page at this offset ends. The last one never does. */
    int endOfPageAt(int offset) {
        int found = Arrays.binarySearch(starts, offset);
        int next = found >= 0 ? found + 1 : -found - 1;
        return next < starts.length ? starts[next] : Integer.MAX_VALUE;
    }
}
