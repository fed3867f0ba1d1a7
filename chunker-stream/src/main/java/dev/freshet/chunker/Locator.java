package dev.freshet.chunker;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Location;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the pages and lines that a stretch of a document's text lies on. */
final class Locator {
    private final int[] pageStarts;
    private final int[] lineStarts;
    private final int linesBefore;

    Locator(Document document) {
        String text = document.getText();
        Integer firstLine = document.getFirstLine();
        pageStarts =
                document.getPageOffsets().stream().mapToInt(Integer::intValue).toArray();
        lineStarts = firstLine == null
                ? new int[0]
                : IntStream.rangeClosed(0, text.length())
                        .filter(i -> i == 0 || text.charAt(i - 1) == '\n')
                        .toArray();
        linesBefore = firstLine == null ? 0 : firstLine - 1;
    }

    Location locate(int ordinal, int start, int end) {
        int last = Math.max(start, end - 1);
        return new Location(
                ordinal,
                start,
                end,
                number(pageStarts, start, 0),
                number(pageStarts, last, 0),
                number(lineStarts, start, linesBefore),
                number(lineStarts, last, linesBefore));
    }

    /** Counts the starts at or before the offset. Empty pages share a start with the page that follows them. */
    private static @Nullable Integer number(int[] starts, int offset, int before) {
        if (starts.length == 0) {
            return null;
        }
        int low = 0;
        int high = starts.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (starts[middle] <= offset) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return before + Math.max(1, low);
    }
}
