package dev.freshet.extraction.config;

import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.DocumentStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** Reads YAML's events, so that no alias is expanded and no tag makes an object. */
public final class YamlKeys {
    private static final Pattern TOP_KEY = Pattern.compile("(?md)^([\\p{L}\\w][\\p{L}\\w./-]{0,200}+):(?!\\S)");

    private final String text;
    private final Parser parser;
    private int codePoints;
    private int offset;

    private YamlKeys(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        this.text = text;
        this.parser = new ParserImpl(new StreamReader(text), options);
    }

    /** A root for each document. None if it is malformed. */
    public static List<Key> parse(String text) {
        try {
            return new YamlKeys(text).documents();
        } catch (YAMLException malformed) {
            return List.of();
        }
    }

    /** The keys at the left margin, which a template or a stray tab does not hide. */
    static Key topKeys(String text) {
        Key root = new Key("", 0);
        TOP_KEY.matcher(text).results().forEach(key -> root.add(key.group(1), key.start()));
        return root;
    }

    private List<Key> documents() {
        Key all = new Key("", 0);
        while (!parser.checkEvent(Event.ID.StreamEnd)) {
            if (parser.getEvent() instanceof DocumentStartEvent start) {
                fill(all.add("", offsetOf(start)), parser.getEvent(), 0);
            }
        }
        return all.children;
    }

    private void fill(Key key, Event event, int depth) {
        if (depth > Key.MAX_NESTING) {
            throw new YAMLException("Nested too deeply");
        }
        if (event instanceof ScalarEvent scalar) {
            key.value = scalar.getValue();
        } else if (event instanceof CollectionStartEvent) {
            for (Event next = parser.getEvent(); !(next instanceof CollectionEndEvent); next = parser.getEvent()) {
                if (event instanceof MappingStartEvent) {
                    Key name = new Key("", offsetOf(next));
                    fill(name, next, depth + 1);
                    fill(key.add(name.value, name.offset), parser.getEvent(), depth + 1);
                } else {
                    fill(key.add("", offsetOf(next)), next, depth + 1);
                }
            }
        }
    }

    /** The parser counts code points. */
    private int offsetOf(Event event) {
        int index = event.getStartMark().getIndex();
        offset = text.offsetByCodePoints(offset, index - codePoints);
        codePoints = index;
        return offset;
    }
}
