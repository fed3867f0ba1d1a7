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
 * @param nearest what to show instead of an answer
 * @param unsupported what a chat model wrote that its passages do not have
 * @param notes what the asker should know of how it was made
 */
public record Answer(
        Kind kind,
        String text,
        List<Citation> citations,
        Retrieval basis,
        List<Hit> nearest,
        Evidence evidence,
        List<Unsupported> unsupported,
        Usage usage,
        List<String> notes) {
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

    /**
     * A number, date or identifier that is in none of the passages that its sentence cites.
     *
     * @param citations the numbers of those
     */
    public record Unsupported(String text, String sentence, List<Integer> citations) {}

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

    /** Whether the nearest passages are worth a look. */
    public boolean isNearMiss() {
        return !answered() && evidence.isNear();
    }
}
