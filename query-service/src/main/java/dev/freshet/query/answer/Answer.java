package dev.freshet.query.answer;

import dev.freshet.models.chat.Chat;
import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Retrieval;
import dev.freshet.schemas.avro.Chunk;
import java.util.List;

/**
 * An answer, each of whose {@code [n]} marks has a citation.
 *
 * @param basis the search behind it
 * @param notes what the asker should know of how it was made
 */
public record Answer(
        Kind kind,
        String text,
        List<Citation> citations,
        Retrieval basis,
        Evidence evidence,
        Usage usage,
        List<String> notes) {
    private static final int NEAREST = 3;

    public enum Kind {
        /** Written by the chat model. */
        GENERATED,
        QUOTED,
        /** "I don't know". */
        UNKNOWN
    }

    /** @param quote stands verbatim in the passage's document */
    public record Citation(int number, Chunk passage, String quote) {
        public Citation {
            quote = Sentences.withoutOuterFences(quote);
        }
    }

    /** What the chat model was given and gave for this answer, as its provider counts. */
    public record Usage(int inputTokens, int outputTokens, boolean cached) {
        static final Usage NONE = new Usage(0, 0, false);

        Usage plus(Chat.Reply reply) {
            return new Usage(inputTokens + reply.inputTokens(), outputTokens + reply.outputTokens(), cached);
        }
    }

    public boolean answered() {
        return kind != Kind.UNKNOWN;
    }

    /** From 0 to 1. A model that finds no answer in strong passages overrules them. */
    public double confidence() {
        return answered() || !evidence.isEnough() ? evidence.confidence() : 0;
    }

    /** What to show instead of an answer. */
    public List<Hit> nearest() {
        return answered() ? List.of() : basis.passages().stream().limit(NEAREST).toList();
    }
}
