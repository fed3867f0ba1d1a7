package dev.freshet.query.answer;

import dev.freshet.schemas.avro.Chunk;
import java.util.List;

/**
 * An answer whose {@code [n]} marks count its citations from 1.
 *
 * @param answered false for "I don't know"
 * @param notes what the asker should know of how it was made
 */
public record Answer(String text, boolean answered, List<Citation> citations, List<String> notes) {
    /** @param quote stands verbatim in the passage's document */
    public record Citation(Chunk passage, String quote) {}
}
