package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.extract.text.Numerals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** CSS counters, with which pages number their clauses and headings. Elements are given to it in order. */
final class Counters {
    private static final int MAX_OPEN = 50;
    private static final int MAX_CONTENT_CHARS = 200;
    private static final Pattern CHANGE = Pattern.compile("([a-z_][\\w-]*+)(?:\\s++(-?\\d{1,6}))?");
    private static final Pattern PIECE = Pattern.compile("counter(s?)\\(\\s*+([\\w-]++)\\s*+"
            + "(?:,\\s*+[\"']([^\"']*+)[\"']\\s*+)?(?:,\\s*+([\\w-]++)\\s*+)?\\)|\"([^\"]*+)\"|'([^']*+)'");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(\\p{XDigit}{1,5}) ?");

    private static final class Counter {
        final String name;
        final int depth;
        int value;

        Counter(String name, int depth, int value) {
            this.name = name;
            this.depth = depth;
            this.value = value;
        }
    }

    /** Outermost first. One lasts until the parent of the element that made it ends. */
    private final List<Counter> open = new ArrayList<>();

    void apply(Map<String, String> style, int depth) {
        changes(StyleSheet.value(style, "counter-reset"), 0, (name, value) -> reset(name, depth, value));
        changes(StyleSheet.value(style, "counter-increment"), 1, (name, step) -> {
            List<Counter> named = named(name);
            if (named.isEmpty()) {
                reset(name, depth, step);
            } else {
                named.get(named.size() - 1).value += step;
            }
        });
    }

    void leave(int depth) {
        open.removeIf(counter -> counter.depth > depth);
    }

    /** The text of a {@code content} property that has a counter. Any other is decoration. */
    String label(String content) {
        if (!content.contains("counter") || content.length() > MAX_CONTENT_CHARS) {
            return "";
        }
        StringBuilder label = new StringBuilder();
        for (Matcher piece = PIECE.matcher(content); piece.find(); ) {
            if (piece.group(2) == null) {
                label.append(piece.group(piece.group(5) == null ? 6 : 5));
            } else {
                List<Counter> named = named(piece.group(2));
                Numerals numerals = Numerals.named(piece.group(4) == null ? "" : piece.group(4));
                label.append(named.stream()
                        .skip(piece.group(1).isEmpty() ? Math.max(0, named.size() - 1) : 0)
                        .map(counter -> numerals.format(counter.value))
                        .collect(Collectors.joining(piece.group(3) == null ? "" : piece.group(3))));
            }
        }
        return ESCAPE.matcher(label)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private void reset(String name, int depth, int value) {
        open.removeIf(counter -> counter.depth == depth && counter.name.equals(name));
        if (open.size() < MAX_OPEN) {
            open.add(new Counter(name, depth, value));
        }
    }

    private List<Counter> named(String name) {
        return open.stream()
                .filter(counter -> counter.name.equalsIgnoreCase(name))
                .toList();
    }

    private static void changes(String value, int otherwise, ObjIntConsumer<String> change) {
        if (!value.isEmpty() && !value.equals("none")) {
            CHANGE.matcher(value)
                    .results()
                    .limit(MAX_OPEN)
                    .forEach(found -> change.accept(
                            found.group(1), found.group(2) == null ? otherwise : Integer.parseInt(found.group(2))));
        }
    }
}
