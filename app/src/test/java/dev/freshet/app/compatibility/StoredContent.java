package dev.freshet.app.compatibility;

import static java.util.stream.Collectors.joining;

import dev.freshet.app.Client;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** What every release was given to store. The recordings hold it, so it cannot change. */
final class StoredContent {
    /** Is named as a reader. */
    static final String ADA = "ada@example.com";
    /** Has a token that names the group {@code staff}, and that expires. */
    static final String BOB = "bob@example.com";
    /** Is listed in the group {@code finance}. */
    static final String CYD = "cyd@example.com";
    /** Is in a group that the source mirrors. */
    static final String DEE = "dee@example.com";
    /** Has a token that was revoked. */
    static final String EVE = "eve@example.com";

    static final Set<String> EVERYONE = Set.of(ADA, BOB, CYD, DEE);

    /** @param passage a part of the text, whose first word is in no other document */
    record Document(String id, String passage, Set<String> readers) {
        String word() {
            return passage.substring(0, passage.indexOf(' '));
        }
    }

    static final Document OPEN = new Document("open", "Herons wade along the river at dawn.", EVERYONE);
    static final Document OF_USER = new Document("of-user", "Otters hold hands while they sleep.", Set.of(ADA));
    static final Document OF_STAFF = new Document("of-staff", "Badgers dig deep setts in chalk.", Set.of(BOB));
    static final Document OF_FINANCE = new Document("of-finance", "Magpies hoard coins and receipts.", Set.of(CYD));
    static final Document MANUAL = new Document("manual", section("valve", 3), EVERYONE);
    static final Document LARGE = new Document("large", section("girder", 299), Set.of(ADA, BOB));
    static final Document PENDING = new Document("pending", "Puffins nest on northern cliffs.", Set.of(ADA));
    static final Document OPEN_NOTE = new Document("open-note", "Walruses bask upon drifting ice.", EVERYONE);
    static final Document CREW_NOTE = new Document("crew-note", "Lemurs leap between tamarind trees.", Set.of(DEE));
    static final Document DELETED = new Document("deleted", "Dodos once roamed an island.", Set.of());
    static final Document DELETED_NOTE = new Document("deleted-note", "Aurochs grazed ancient forests.", Set.of());

    static final List<Document> SEARCHABLE =
            List.of(OPEN, OF_USER, OF_STAFF, OF_FINANCE, MANUAL, LARGE, PENDING, OPEN_NOTE, CREW_NOTE);

    static final String MANUAL_TEXT = sections("valve", 5);
    /** Over 256 KiB, so that the chunker defers it. */
    static final String LARGE_TEXT = sections("girder", 300);

    static final List<String> LARGE_READERS = List.of("user:" + ADA, "group:staff");

    /** What only the release can tell. */
    record Receipt(Map<String, String> tokens, int chunks) {}

    private StoredContent() {}

    /** The source as it is at the start of a recording. */
    static void fill(NotesService notes) {
        notes.crew(DEE);
        notes.put(OPEN_NOTE.id(), "", OPEN_NOTE.passage());
        notes.put(CREW_NOTE.id(), "crew", CREW_NOTE.passage());
        notes.put(DELETED_NOTE.id(), "", DELETED_NOTE.passage());
    }

    /** The source as the release last saw it. */
    static void fillAsLeft(NotesService notes) {
        fill(notes);
        notes.remove(DELETED_NOTE.id());
    }

    /** Leaves the embedding provider down, and one passage waiting for it. */
    static Receipt store(Installation installation, Client admin) {
        Map<String, String> tokens = grantAccess(admin);
        admin.push(
                OPEN.id(),
                OPEN.passage(),
                "title",
                "Birds",
                "authors",
                List.of(ADA),
                "metadata",
                Map.of("team", "wetlands"));
        admin.push(OF_USER.id(), OF_USER.passage(), "readers", List.of("user:" + ADA));
        admin.push(OF_STAFF.id(), OF_STAFF.passage(), "readers", List.of("group:staff"));
        admin.push(OF_FINANCE.id(), OF_FINANCE.passage(), "readers", List.of("group:finance"));
        admin.push(MANUAL.id(), MANUAL_TEXT);
        admin.push(LARGE.id(), LARGE_TEXT, "readers", LARGE_READERS);
        admin.push(DELETED.id(), DELETED.passage());
        admin.awaitIdle();

        admin.delete(DELETED.id());
        installation.notes.remove(DELETED_NOTE.id());
        admin.post("/v1/sources/notes/sync", Map.of("full", true)).expect(202);
        Client.eventually().until(() -> admin.find(DELETED_NOTE.word()).isEmpty());
        admin.awaitIdle();

        installation.model.stop();
        admin.push(PENDING.id(), PENDING.passage(), "readers", List.of("user:" + ADA));
        Client.eventually().until(() -> !admin.find(PENDING.word()).isEmpty());
        Client.eventually().until(() -> admin.status().path("pendingEmbeddings").asInt() == 1);
        return new Receipt(tokens, admin.status().path("chunks").asInt());
    }

    private static Map<String, String> grantAccess(Client admin) {
        Map<String, String> tokens = new TreeMap<>();
        for (String user : List.of(ADA, BOB, CYD, DEE, EVE)) {
            Map<String, ?> request = user.equals(BOB)
                    ? Map.of("user", user, "groups", List.of("staff"), "expiresAt", "2200-01-01T00:00:00Z")
                    : Map.of("user", user);
            JsonNode token = admin.post("/v1/tokens", request).expect(200);
            tokens.put(user, token.path("token").asString());
            if (user.equals(EVE)) {
                admin.send("DELETE", "/v1/tokens/" + token.path("id").asString(), "")
                        .expect(204);
            }
        }
        String finance = Client.JSON.writeValueAsString(Map.of("name", "finance", "members", List.of(CYD)));
        admin.send("PUT", "/v1/groups", finance, "Content-Type", "application/json")
                .expect(204);
        return tokens;
    }

    private static String sections(String subject, int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> "## Part " + number + "\n\n" + section(subject, number))
                .collect(joining("\n\n"));
    }

    /** One passage's worth of text, which compresses well. */
    private static String section(String subject, int number) {
        String word = subject
                + Integer.toString(number, 26)
                        .chars()
                        .mapToObj(digit -> Character.toString('a' + Character.digit(digit, 26)))
                        .collect(joining());
        return (word + " needs inspection number " + number + ". ").repeat(27).strip();
    }
}
