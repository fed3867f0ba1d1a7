package dev.freshet.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Lists of what Freshet offers, one thing a line, as in {@code freshet search > --mode > =vector}. */
final class Offers {
    private static final String OF = " > ";
    private static final String REQUIRED = " (required)";

    private Offers() {}

    static String part(String owner, String name) {
        return owner + OF + name;
    }

    static String required(String part) {
        return part + REQUIRED;
    }

    /** Nothing has gone, and nothing that was there asks for more than it did. */
    static void assertKept(Path recorded, Collection<String> current) throws IOException {
        List<String> before = Files.readAllLines(recorded);
        assertThat(before).isNotEmpty();
        assertThat(before.stream().filter(offer -> !offer.endsWith(REQUIRED) && !current.contains(offer)))
                .as("gone from %s", recorded.getFileName())
                .isEmpty();
        assertThat(current.stream()
                        .filter(offer -> offer.endsWith(REQUIRED) && !before.contains(offer))
                        .filter(offer -> before.contains(offer.substring(0, offer.lastIndexOf(OF)))))
                .as("newly required in %s", recorded.getFileName())
                .isEmpty();
    }
}
