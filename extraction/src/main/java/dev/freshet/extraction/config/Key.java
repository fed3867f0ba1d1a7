package dev.freshet.extraction.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A key or a list's element, where it starts in the text, and what it holds. */
public final class Key {
    static final int MAX_NESTING = 200;

    /** Empty for an element, and for the root. */
    final String name;

    final int offset;
    final List<Key> children = new ArrayList<>();
    String value = "";

    Key(String name, int offset) {
        this.name = name;
        this.offset = offset;
    }

    Key add(String childName, int childOffset) {
        Key child = new Key(childName, childOffset);
        children.add(child);
        return child;
    }

    public String name() {
        return name;
    }

    /** Empty unless it holds a single value. */
    public String value() {
        return value;
    }

    public List<Key> children() {
        return children;
    }

    public Optional<Key> child(String childName) {
        return children.stream()
                .filter(child -> child.name.equalsIgnoreCase(childName))
                .findFirst();
    }

    /** Whether it holds more than a value, or a list of values. */
    boolean hasKeys() {
        return children.stream().anyMatch(child -> !child.name.isEmpty() || !child.children.isEmpty());
    }

    /** The characters of its names and values, which do not depend on how the file is indented. */
    long size() {
        long size = name.length() + value.length() + 4L;
        for (Key child : children) {
            size += child.size();
        }
        return size;
    }
}
