package dev.freshet.extraction.code;

import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.OutlineEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Collects the sections of a text that has no headings, within what a document's record has room for. */
public final class Outline {
    private static final int MAX_ENTRIES = 50_000;
    private static final int MAX_CHARS = 2 << 20;
    private static final int MAX_NAME_BYTES = 200;

    private final List<OutlineEntry> entries = new ArrayList<>();
    private long chars;
    private boolean full;

    /** Starts a section. One that starts where the last did, or before it, takes its place. */
    public void add(int offset, List<String> path) {
        if (full) {
            return;
        }
        List<String> names =
                path.stream().map(name -> Limits.cut(name, MAX_NAME_BYTES)).toList();
        chars += names.stream().mapToInt(String::length).sum();
        full = entries.size() >= MAX_ENTRIES || chars > MAX_CHARS;
        int start = offset;
        if (!entries.isEmpty() && entries.get(entries.size() - 1).getOffset() >= offset) {
            start = entries.remove(entries.size() - 1).getOffset();
        }
        entries.add(new OutlineEntry(start, full ? List.of() : names));
    }

    /** Goes back to an enclosing section, unless that is the current one. */
    public void resume(int offset, List<String> path) {
        List<String> current =
                entries.isEmpty() ? List.of() : entries.get(entries.size() - 1).getPath();
        if (!current.equals(path)) {
            add(offset, path);
        }
    }

    public List<OutlineEntry> entries() {
        return entries;
    }

    public static List<String> below(List<String> path, String name) {
        return Stream.concat(path.stream(), Stream.of(name)).toList();
    }
}
