package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.schemas.Hashes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Says, for one scan, when a page must be read again. Notion has no revisions, and some edits do not move its times.
 *
 * @param now by Notion's clock, and not after any page is read
 * @param round changes when someone asks for everything to be read again
 */
record Versions(Instant now, Duration rereadInterval, String round) {
    /** Notion rounds its times to the minute, so until that minute is well over, another edit may hide behind one. */
    static final Duration SETTLING = Duration.ofMinutes(3);

    /** Null while only reading the page can tell. */
    @Nullable
    String of(JsonNode object, String database) {
        Instant edited = time(object, "/last_edited_time");
        if (edited == null || edited.plus(SETTLING).isAfter(now)) {
            return null;
        }
        JsonNode properties = object.path("properties").deepCopy();
        // The address of a file changes with every reading.
        properties.findParents("expiry_time").forEach(file -> ((ObjectNode) file).removeAll());
        // Each page's turn comes at another time, which spreads the work over the interval.
        long seconds = rereadInterval.toSeconds();
        long turn = (now.getEpochSecond() + Math.floorMod(text(object, "/id").hashCode(), seconds)) / seconds;
        return Hashes.ofParts(List.of(
                edited.toString(),
                properties.toString(),
                object.path("parent").toString(),
                object.path("is_archived").toString(),
                database,
                round,
                Long.toString(turn)));
    }
}
