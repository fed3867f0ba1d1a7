package dev.freshet.extraction.office;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An element, or a stretch of text, which has no name. Names are local: the formats differ in their namespaces from
 * version to version, and in little else.
 */
record Xml(String name, Map<String, String> attributes, List<Xml> children, String characters) {
    static final Xml NONE = new Xml("", Map.of(), List.of(), "");

    boolean is(String wanted) {
        return name.equals(wanted);
    }

    boolean exists() {
        return !name.isEmpty();
    }

    /** Empty when absent. An id that refers to another part is named {@code r:id}. */
    String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    int number(String key, int otherwise) {
        String value = attribute(key);
        boolean digits =
                !value.isEmpty() && value.length() < 10 && value.chars().allMatch(c -> c >= '0' && c <= '9');
        return digits ? Integer.parseInt(value) : otherwise;
    }

    /** The first element along a path of names, or {@link #NONE}. */
    Xml at(String... path) {
        Xml found = this;
        for (String step : path) {
            found = found.child(step);
        }
        return found;
    }

    private Xml child(String wanted) {
        for (Xml child : children) {
            if (child.is(wanted)) {
                return child;
            }
        }
        return NONE;
    }

    /** The elements of that name at any depth, but not those within each other. */
    List<Xml> all(String wanted) {
        List<Xml> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    private void collect(String wanted, List<Xml> found) {
        for (Xml child : children) {
            if (child.is(wanted)) {
                found.add(child);
            } else {
                child.collect(wanted, found);
            }
        }
    }

    /** The text directly within it. */
    String text() {
        return children.size() == 1
                ? children.get(0).characters
                : children.stream().map(Xml::characters).collect(Collectors.joining());
    }
}
