package dev.freshet.connectors;

import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.SourceAction;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads a source's webhooks. It runs in whichever process takes the request, so it must not call the source or keep
 * state. Nothing in a payload is ever indexed: it only says what to fetch, which makes replays and disorder harmless.
 */
public interface Webhook {
    /**
     * Answers the unsigned request with which some services try an address before they use it. Anyone can send one, so it
     * must change nothing that is indexed or trusted.
     *
     * @param parameters gives a query parameter's value by its name
     * @return the plain text to answer with, or empty if this is no such request
     */
    default Optional<String> handshake(Function<String, Optional<String>> parameters, byte[] body) {
        return Optional.empty();
    }

    /** @param headers gives a header's value by its name, in any letter case */
    boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body);

    /**
     * Called only for an authentic request.
     *
     * @throws InvalidInputException if the body cannot be understood
     */
    News read(Function<String, Optional<String>> headers, byte[] body);

    /**
     * What a webhook says may have changed.
     *
     * @param scan {@code SYNC} or {@code FULL_SYNC}, when it cannot name the items. Either refreshes groups too.
     * @param parts the ids of the only {@link Part}s that the scan is for. It then leaves groups alone.
     */
    record News(List<String> itemIds, Optional<SourceAction> scan, List<String> parts) {
        public static final News NONE = of(List.of());

        public News(List<String> itemIds, Optional<SourceAction> scan) {
            this(itemIds, scan, List.of());
        }

        public static News ofParts(List<String> parts, boolean full) {
            return new News(List.of(), scan(full).scan(), parts);
        }

        public static News of(List<String> itemIds) {
            return new News(itemIds, Optional.empty());
        }

        public static News scan(boolean full) {
            return new News(List.of(), Optional.of(full ? SourceAction.FULL_SYNC : SourceAction.SYNC));
        }
    }
}
