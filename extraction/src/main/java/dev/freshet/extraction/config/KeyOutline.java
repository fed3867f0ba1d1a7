package dev.freshet.extraction.config;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.extraction.code.Outline;
import dev.freshet.schemas.avro.OutlineEntry;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses the keys that get a section. A flag or a tenant should be one passage with its settings, so plain values stay
 * with their parent, and below the second level only large keys are divided.
 */
final class KeyOutline {
    private static final int ALWAYS_DIVIDED_DEPTH = 2;
    private static final int MAX_DEPTH = 8;
    private static final int LARGE_CHARS = 500;
    /** More plain values than this at the top, as in a file of translations, are not given a passage each. */
    private static final int MAX_LONE_VALUES = 200;

    private static final int MAX_LEAD_CHARS = 2000;
    private static final List<String> NAMING_KEYS = List.of("name", "key", "id", "title", "slug");

    private final String text;
    private final Outline outline = new Outline();

    private KeyOutline(String text) {
        this.text = text;
    }

    static List<OutlineEntry> of(String text, List<Key> roots) {
        KeyOutline keys = new KeyOutline(text);
        for (Key root : roots) {
            if (roots.size() == 1) {
                keys.divide(root, 0, List.of(), root.children.size() <= MAX_LONE_VALUES);
            } else {
                keys.document(root);
            }
        }
        return keys.outline.entries();
    }

    /** One of several YAML documents, or one line of JSON Lines. */
    private void document(Key root) {
        String label = labelOf(root);
        int start = startOf(root);
        if (!label.isEmpty()) {
            section(root, start, List.of(label), root.size() > LARGE_CHARS);
        } else if (text.startsWith("{", root.offset)) {
            outline.resume(start, List.of());
        } else {
            divide(root, start, List.of(), root.children.size() <= MAX_LONE_VALUES);
        }
    }

    private void section(Key key, int start, List<String> path, boolean divided) {
        outline.add(start, path);
        if (divided && path.size() < MAX_DEPTH) {
            divide(key, start, path, false);
        }
    }

    /** The first child takes the line that opens its parent, which alone would be a passage of one word. */
    private void divide(Key parent, int parentStart, List<String> path, boolean valuesToo) {
        boolean first = true;
        for (Key key : parent.children) {
            int start = first ? parentStart : startOf(key);
            first = false;
            String label = key.name.isEmpty() ? labelOf(key) : key.name;
            if (!label.isEmpty() && (valuesToo || key.hasKeys())) {
                List<String> inner = Outline.below(path, label);
                boolean shallow = inner.size() < ALWAYS_DIVIDED_DEPTH && !key.name.isEmpty();
                section(key, start, inner, shallow || key.size() > LARGE_CHARS);
            } else if (key.hasKeys() && key.size() > LARGE_CHARS) {
                section(key, start, path, true);
            } else {
                outline.resume(start, path);
            }
        }
    }

    /** An element goes by its name, never its position: inserting one must not rename the others. */
    private static String labelOf(Key element) {
        Optional<String> kind = element.child("kind").map(Key::value);
        Optional<String> resource = element.child("metadata")
                .flatMap(metadata -> metadata.child("name"))
                .map(Key::value);
        if (kind.isPresent() && resource.isPresent()) {
            return kind.get() + " " + resource.get();
        }
        return NAMING_KEYS.stream()
                .flatMap(name -> element.child(name).stream())
                .map(key -> Inline.oneLine(key.value))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** With its indentation, its list mark and the comments directly above it. */
    private int startOf(Key key) {
        int start = Math.min(key.offset, text.length());
        while (start > 0 && " \t-".indexOf(text.charAt(start - 1)) >= 0) {
            start--;
        }
        while (start > 1 && text.charAt(start - 1) == '\n' && key.offset - start < MAX_LEAD_CHARS) {
            int above = text.lastIndexOf('\n', start - 2) + 1;
            String line = text.substring(above, start).strip();
            if (Stream.of("#", "//", "/*", "* ", "*/", ";", "!").noneMatch(line::startsWith)) {
                break;
            }
            start = above;
        }
        return start;
    }
}
