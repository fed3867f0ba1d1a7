package dev.freshet.extraction.config;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads properties, INI and TOML line by line. Dots and {@code [sections]} nest keys. */
public final class PropertyKeys {
    private static final int MAX_PARTS = 16;
    private static final Pattern SECTION = Pattern.compile("\\[(\\[?)([^\\[\\],=]{1,200})]]?\\s*+(?:[#;].*)?");
    private static final Pattern PAIR = Pattern.compile("([^\\s=:#;!\\[{][^=:]{0,200}+)[=:](.*)", Pattern.DOTALL);
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'");

    private PropertyKeys() {}

    public static Key parse(String text) {
        Key root = new Key("", 0);
        Key section = root;
        boolean continued = false;
        boolean inLongString = false;
        int offset = 0;
        for (String raw : text.split("\n", -1)) {
            String line = raw.strip();
            Matcher header = SECTION.matcher(line);
            Matcher pair = PAIR.matcher(line);
            if (!continued && !inLongString) {
                if (header.matches()) {
                    section = descend(root, header.group(2), offset);
                    section = header.group(1).isEmpty() ? section : section.add("", offset);
                } else if (pair.matches()) {
                    assign(
                            descend(section, pair.group(1), offset),
                            pair.group(2).strip());
                }
            }
            continued = line.endsWith("\\") && !line.endsWith("\\\\") && !line.startsWith("#");
            inLongString ^= line.contains("\"\"\"") && line.indexOf("\"\"\"") == line.lastIndexOf("\"\"\"");
            offset += raw.length() + 1;
        }
        return root;
    }

    /** Only neighbours share a parent, because a section is one stretch of text. */
    private static Key descend(Key from, String dotted, int offset) {
        Key key = from;
        for (String part : dotted.split("\\.", MAX_PARTS)) {
            String name = part.strip().replace("\"", "");
            Key last = key.children.isEmpty() ? null : key.children.get(key.children.size() - 1);
            key = last != null && last.name.equals(name) ? last : key.add(name, offset);
        }
        return key;
    }

    private static void assign(Key key, String value) {
        Matcher quoted = QUOTED.matcher(value);
        if (value.startsWith("[")) {
            quoted.results().forEach(item -> key.add("", key.offset).value = unquoted(item));
        } else {
            key.value = quoted.matches() ? unquoted(quoted) : value;
        }
    }

    private static String unquoted(MatchResult quoted) {
        return requireNonNullElse(quoted.group(1), quoted.group(2));
    }
}
