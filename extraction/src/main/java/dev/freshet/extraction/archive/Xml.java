package dev.freshet.extraction.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An element, or a stretch of text, which has no name. Names are local: the formats differ in their namespaces from
 * version to version, and in little else.
 */
public record Xml(String name, Map<String, String> attributes, List<Xml> children, String characters) {
    public static final Xml NONE = new Xml("", Map.of(), List.of(), "");

    private static final Set<String> OFF = Set.of("0", "false", "off", "none");

    public boolean is(String wanted) {
        return name.equals(wanted);
    }

    public boolean exists() {
        return !name.isEmpty();
    }

    /** Empty when absent. An id that refers to another part is named {@code r:id}. */
    public String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    public int number(String key, int otherwise) {
        String value = attribute(key);
        boolean digits =
                !value.isEmpty() && value.length() < 10 && value.chars().allMatch(c -> c >= '0' && c <= '9');
        return digits ? Integer.parseInt(value) : otherwise;
    }

    /** The first element along a path of names, or {@link #NONE}. */
    public Xml at(String... path) {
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
    public List<Xml> all(String wanted) {
        List<Xml> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    /** Those of {@link #all} that have an attribute, by its value. */
    public Map<String, Xml> allBy(String wanted, String key) {
        return all(wanted).stream()
                .filter(element -> !element.attribute(key).isEmpty())
                .collect(Collectors.toMap(
                        element -> element.attribute(key), element -> element, (first, second) -> first));
    }

    /** Whether a switch such as {@code <b/>} is there, and not turned off by its value. */
    public boolean isOn() {
        return exists() && !OFF.contains(attribute("val"));
    }

    public boolean flag(String key) {
        return attribute(key).equals("1") || attribute(key).equals("true");
    }

    /** The text of all the elements of that name within it. */
    public String textOfAll(String wanted) {
        return all(wanted).stream().map(Xml::text).collect(Collectors.joining());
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
    public String text() {
        return children.size() == 1
                ? children.get(0).characters
                : children.stream().map(Xml::characters).collect(Collectors.joining());
    }
}
