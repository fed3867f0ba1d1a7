package dev.freshet.app.preview;

import dev.freshet.client.Terminal;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Prints a preview for a person, or for a program. */
final class PreviewViews {

    /** JSON allows these as they are, and a terminal would obey them. */
    private static final Pattern CONTROLS = Pattern.compile("[\\x7f-\\x9f\\u202a-\\u202e\\u2066-\\u2069]");

    private PreviewViews() {}

    static String json(Preview preview) {
        Map<String, Object> view = attributes(preview);
        view.put("metadata", new TreeMap<>(preview.document().getInfo().getMetadata()));
        view.put("text", preview.document().getText());
        view.put("chunks", preview.chunks());
        String json = JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(view);
        return CONTROLS.matcher(json)
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }

    static String text(Preview preview) {
        StringJoiner lines = new StringJoiner("\n");
        BiConsumer<String, Object> field = (name, value) -> {
            String shown = value instanceof List<?> values
                    ? values.stream().map(String::valueOf).collect(Collectors.joining(", "))
                    : value.toString();
            if (!shown.isEmpty()) {
                lines.add(Terminal.oneLine(name + ": " + shown));
            }
        };
        attributes(preview).forEach(field);
        new TreeMap<>(preview.document().getInfo().getMetadata())
                .forEach((key, values) -> field.accept("metadata." + key, values));
        lines.add("\n=== Text\n\n" + clean(preview.document().getText()));
        long tokens = preview.chunks().stream().mapToLong(Preview.Chunk::tokens).sum();
        lines.add("\n=== " + Terminal.count(preview.chunks().size(), "chunk") + ", " + Terminal.count(tokens, "token"));
        int number = 0;
        for (Preview.Chunk chunk : preview.chunks()) {
            String label = Stream.of(
                            String.valueOf(++number),
                            String.join(" > ", chunk.section()),
                            place("page", chunk.pages()),
                            place("line", chunk.lines()),
                            Terminal.count(chunk.tokens(), "token"))
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(" · "));
            lines.add("\n--- " + Terminal.oneLine(label) + "\n" + clean(chunk.text()));
        }
        return lines.toString();
    }

    private static Map<String, Object> attributes(Preview preview) {
        DocumentInfo info = preview.document().getInfo();
        Map<String, Object> attributes = new LinkedHashMap<>();
        attributes.put("title", info.getTitle());
        attributes.put("type", info.getType());
        attributes.put("authors", info.getAuthors());
        Optional.ofNullable(info.getCreatedAt()).ifPresent(time -> attributes.put("createdAt", time.toString()));
        Optional.ofNullable(info.getUpdatedAt()).ifPresent(time -> attributes.put("updatedAt", time.toString()));
        if (!preview.document().getPageOffsets().isEmpty()) {
            attributes.put("pages", preview.document().getPageOffsets().size());
        }
        return attributes;
    }

    private static String place(String unit, Preview.@Nullable Range range) {
        if (range == null) {
            return "";
        }
        return range.first() == range.last()
                ? unit + " " + range.first()
                : unit + "s " + range.first() + "-" + range.last();
    }

    private static String clean(String text) {
        return Terminal.safe(text.stripTrailing().replaceAll("[\\x0B\\f\\r]", " "));
    }
}
