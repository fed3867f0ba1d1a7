package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static dev.freshet.app.Client.idsIn;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Who may read and do what. */
class PermissionsApiTest extends WithInstance {
    @Test
    void shouldGiveAReaderOfFiveDocumentsAmongSixHundredBetterOnesExactlyThoseFive() {
        Stream<Map<String, Object>> others = IntStream.range(0, 600)
                .mapToObj(number -> document(
                        "closed" + number, "quarterly walrus forecast " + number, "readers", List.of("group:finance")));
        Stream<Map<String, Object>> own = IntStream.range(0, 5)
                .mapToObj(number -> document(
                        "open" + number,
                        "a long and rambling note, number " + number + ", that mentions a walrus once",
                        "readers",
                        List.of("user:Ada@Example.com")));
        assertThat(admin.pushAll("?workspace=zoo", Stream.concat(others, own))
                        .expect(202)
                        .path("accepted")
                        .asInt())
                .isEqualTo(605);
        String token = admin.post("/v1/tokens", Map.of("user", "ADA@example.com", "workspaces", List.of("zoo")))
                .json()
                .path("token")
                .asString();
        Client ada = new Client(admin.url(), token);
        admin.awaitIdle();

        for (String mode : List.of("hybrid", "keyword", "vector")) {
            assertThat(idsIn(ada.post(
                            "/v1/search?workspace=zoo", Map.of("query", "quarterly walrus forecast", "mode", mode))))
                    .as(mode)
                    .containsExactlyInAnyOrder("open0", "open1", "open2", "open3", "open4");
        }
        assertThat(ada.get("/v1/status?workspace=zoo").json().path("documents").asInt())
                .isEqualTo(5);
        ada.get("/v1/documents?workspace=zoo&id=closed1").expect(404);
        ada.post("/v1/search", Map.of("query", "walrus")).expect(403);
        assertThat(admin.find("walrus")).isEmpty();
    }

    @Test
    void shouldFollowReadersGroupsAndRevocations() {
        admin.push("plan", "narwhal merger plan", "readers", List.of("group:board"));
        admin.push("nobody", "narwhal diary", "readers", List.of());
        Client byToken = admin.as("grace@example.com", "board");
        Client byMembership = admin.as("alan@example.com");
        admin.awaitIdle();
        assertThat(byToken.find("narwhal")).containsExactly("plan");
        assertThat(byMembership.find("narwhal")).isEmpty();

        admin.send("PUT", "/v1/groups", "{\"name\": \"board\", \"members\": [\"Alan@example.com\"]}")
                .expect(204);
        assertThat(byMembership.find("narwhal")).containsExactly("plan");
        admin.send("PUT", "/v1/groups", "{\"name\": \"board\", \"members\": []}")
                .expect(204);
        assertThat(byMembership.find("narwhal")).isEmpty();

        admin.push("plan", "narwhal merger plan", "readers", List.of("group:chair"));
        admin.awaitIdle();
        assertThat(byToken.find("narwhal")).isEmpty();
        assertThat(byToken.post("/v1/ask", Map.of("question", "narwhal merger plan"))
                        .body())
                .doesNotContain("merger");

        JsonNode issued =
                admin.post("/v1/tokens", Map.of("user", "joan@example.com")).json();
        assertThat(freshet.command("tokens").output())
                .contains("joan@example.com")
                .doesNotContain(issued.path("token").asString());
        assertThat(freshet.command("tokens", "revoke", issued.path("id").asString())
                        .exit())
                .isZero();
        new Client(admin.url(), issued.path("token").asString())
                .get("/v1/status")
                .expect(401);
        String expired = freshet.command("tokens", "create", "joan@example.com", "--expires", "2020-01-01")
                .output()
                .strip();
        new Client(admin.url(), expired).get("/v1/status").expect(401);
    }

    @ParameterizedTest
    @CsvSource({
        "POST,/v1/documents", "DELETE,/v1/documents?id=a", "POST,/v1/files?id=a", "POST,/v1/tokens", "GET,/v1/tokens",
                "DELETE,/v1/tokens/a",
        "PUT,/v1/groups", "GET,/v1/groups", "GET,/v1/sources", "DELETE,/v1/sources/push", "POST,/v1/sources/a/sync",
                "GET,/v1/failures",
        "GET,/v1/topics", "GET,/v1/topics/documents/records", "GET,/v1/trace?id=a", "POST,/v1/rebuild",
                "GET,/v1/rebuild", "POST,/v1/audit",
        "GET,/actuator/prometheus"
    })
    void shouldKeepAdministrationToAdmins(String method, String path) {
        admin.as("eve@example.com").send(method, path, "{}").expect(403);
        Client.Reply anonymous = new Client(admin.url(), "guess").send(method, path, "{}");

        assertThat(anonymous.expect(401).path("status").asInt()).isEqualTo(401);
        assertThat(anonymous.contentType()).startsWith("application/problem+json");
    }
}
