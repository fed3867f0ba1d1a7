package dev.freshet.models;

import dev.freshet.schemas.Limits;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a model is given for a passage. The chunker measures this and the embedder sends it. */
public final class EmbeddingInput {
    /** A title or section path is context. Cutting it keeps room for the passage, and loses no text of the passage. */
    private static final int CONTEXT_BYTES = 300;

    private EmbeddingInput() {}

    public static String of(String title, List<String> section, String text) {
        String context = Stream.concat(Stream.of(title), section.stream())
                .filter(part -> !part.isBlank())
                .distinct()
                .collect(Collectors.joining(" > "));
        return context.isEmpty() ? text : Limits.cut(context, CONTEXT_BYTES) + "\n\n" + text;
    }
}
