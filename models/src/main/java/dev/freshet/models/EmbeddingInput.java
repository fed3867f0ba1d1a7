package dev.freshet.models;

import dev.freshet.schemas.Limits;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a model is given for a passage. The chunker measures this and the embedder sends it. */
public final class EmbeddingInput {
    /**
     * A title or section path is context. Cutting it loses no text of the passage, and keeps room for it in a chunk of
     * the default size even at one token a byte.
     */
    private static final int CONTEXT_BYTES = 200;

    private static final int SHORTEST_PART_BYTES = 20;

    private EmbeddingInput() {}

    public static String of(String title, List<String> section, String text) {
        List<String> parts = Stream.concat(Stream.of(title), section.stream())
                .filter(part -> !part.isBlank())
                .distinct()
                .toList();
        return parts.isEmpty() ? text : context(parts) + "\n\n" + text;
    }

    /** Shortens the longest parts first, so that a long title does not crowd out the headings. */
    private static String context(List<String> parts) {
        String context = join(parts, CONTEXT_BYTES);
        for (int cap = CONTEXT_BYTES - 10;
                cap >= SHORTEST_PART_BYTES && Limits.utf8Length(context) > CONTEXT_BYTES;
                cap -= 10) {
            context = join(parts, cap);
        }
        return Limits.cut(context, CONTEXT_BYTES);
    }

    private static String join(List<String> parts, int bytesEach) {
        return parts.stream().map(part -> Limits.cut(part, bytesEach)).collect(Collectors.joining(" > "));
    }
}
