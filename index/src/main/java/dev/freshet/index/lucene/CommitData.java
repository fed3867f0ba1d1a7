package dev.freshet.index.lucene;

import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Bookmark;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a Lucene commit records beside the chunks, atomically with them. */
record CommitData(
        Map<Integer, Bookmark> bookmarks, @Nullable VectorSpace space) {
    /** Format 2 added rows for heads, so an index of format 1 opens as it is. */
    static final int FORMAT = 2;

    static final int OLDEST_FORMAT = 1;
    static final String FORMAT_KEY = "freshet.format";
    static final CommitData EMPTY = new CommitData(Map.of(), null);

    private static final String MODEL = "vector.model";
    private static final String DIMENSION = "vector.dimension";
    private static final String BOOKMARK = "bookmark.";

    CommitData {
        bookmarks = Map.copyOf(bookmarks);
    }

    static int formatOf(Map<String, String> entries) {
        return Integer.parseInt(entries.getOrDefault(FORMAT_KEY, "0"));
    }

    static CommitData parse(Map<String, String> entries) {
        Map<Integer, Bookmark> bookmarks = new HashMap<>();
        entries.forEach((key, value) -> {
            if (key.startsWith(BOOKMARK)) {
                bookmarks.put(
                        Integer.valueOf(key.substring(BOOKMARK.length())),
                        Codec.BOOKMARK.decode(Base64.getDecoder().decode(value)));
            }
        });
        String model = entries.get(MODEL);
        return new CommitData(
                bookmarks, model == null ? null : new VectorSpace(model, Integer.parseInt(entries.get(DIMENSION))));
    }

    Map<String, String> toEntries() {
        Map<String, String> entries = new HashMap<>();
        entries.put(FORMAT_KEY, Integer.toString(FORMAT));
        if (space != null) {
            entries.put(MODEL, space.model());
            entries.put(DIMENSION, Integer.toString(space.dimension()));
        }
        bookmarks.forEach((partition, bookmark) ->
                entries.put(BOOKMARK + partition, Base64.getEncoder().encodeToString(Codec.BOOKMARK.encode(bookmark))));
        return entries;
    }
}
