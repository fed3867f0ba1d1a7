package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static dev.freshet.app.Client.eventually;
import static dev.freshet.app.Client.idsIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What pushes and uploads take and refuse, and what becomes of a record that is no document. */
class IntakeApiTest extends WithInstance {
    @Test
    void shouldAcceptNoneOfABulkPushWithABadLine() {
        String lines =
                "{\"id\": \"first\", \"text\": \"tapir\"}\r\n\r\n{\"id\": \"second\", \"text\": \"tapir\", \"readers\": [\"role:x\"]}\r\n";

        Client.Reply reply = admin.send("POST", "/v1/documents", lines, "Content-Type", "application/x-ndjson");

        assertThat(reply.expect(400).path("detail").asString()).contains("line 3", "'readers'");
        admin.awaitIdle();
        assertThat(admin.find("tapir")).isEmpty();
    }

    @Test
    void shouldTakeAnUploadedFileWithItsReaders() {
        admin.send(
                        "POST",
                        "/v1/files?id=notes.md&readers=group:a&readers=group:b&title=Given",
                        "# Own\n\nA pangolin rolls up.")
                .expect(202);
        admin.awaitIdle();

        assertThat(admin.as("b@example.com", "b")
                        .get("/v1/documents?id=notes.md")
                        .expect(200)
                        .path("title")
                        .asString())
                .isEqualTo("Given");
        assertThat(admin.as("c@example.com").find("pangolin")).isEmpty();
    }

    @Test
    void shouldPassTheLargestDocumentThroughKafkaAndRefuseALargerOne() {
        // Random text does not compress, and long words make few chunks.
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("axolotl first ");
        while (text.length() < Limits.TEXT_BYTES - 2000) {
            random.ints(1000, 'a', 'z' + 1).forEach(text::appendCodePoint);
            text.append(' ');
        }
        text.append("quokka");
        admin.post("/v1/documents?workspace=large", document("large", text.toString()))
                .expect(202);
        admin.push("meanwhile", "ibex");
        eventually().until(() -> admin.find("ibex").contains("meanwhile"));
        admin.awaitIdle();

        assertThat(idsIn(admin.post("/v1/search?workspace=large", Map.of("query", "quokka", "mode", "keyword"))))
                .containsExactly("large");
        assertThat(admin.get("/v1/documents?workspace=large&id=large")
                        .json()
                        .path("text")
                        .asString()
                        .contentEquals(text))
                .isTrue();
        assertThat(admin.post("/v1/documents", document("larger", text + "x".repeat(3000)))
                        .expect(413)
                        .path("detail")
                        .asString())
                .contains("20971520");
        admin.send("DELETE", "/v1/documents?workspace=large&id=large", "").expect(202);
        admin.awaitIdle();
        assertThat(admin.get("/v1/status?workspace=large").json().path("chunks").asInt())
                .isZero();
    }

    @Test
    void shouldListAnUndecodableRecordWithdrawItsDocumentAndGoOn() {
        admin.push("spoilt", "lemur");
        DocumentKey key = new SourceKey("default", "push").document("spoilt");
        freshet.write(
                freshet.cluster().topics().documents(),
                key.partition(2),
                key.toString(),
                "lemur, but not Avro".getBytes(UTF_8));
        admin.push("sound", "lemur");

        assertThat(admin.awaitIdle().path("failures").asInt()).isOne();
        assertThat(admin.find("lemur")).containsExactly("sound");
        assertThat(freshet.command("failures").output()).contains("spoilt", "chunker.g1", "Document record");
        assertThat(freshet.command("topics", "tail", "dead-letters").output())
                .contains("\"documentId\":\"spoilt\"")
                .doesNotContain("lemur");

        admin.delete("spoilt");
        assertThat(admin.awaitIdle().path("failures").asInt()).isZero();
    }
}
