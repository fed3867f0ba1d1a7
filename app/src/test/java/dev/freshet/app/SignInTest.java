package dev.freshet.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.CookieManager;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Sessions, CSRF, OpenID Connect, rate limits and workspaces. */
class SignInTest {
    private static TestFreshet freshet;
    private static FakeOpenId provider;
    private static Client admin;

    private final CookieManager cookies = new CookieManager();
    private final HttpClient browser = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(cookies)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        provider = new FakeOpenId();
        freshet = new TestFreshet(folder);
        freshet.settings.put("sign-in", Map.of("oidc", provider.settings()));
        freshet.settings.put("rate-limit", Map.of("per-minute", "30"));
        admin = freshet.start();
        admin.push("budget", "The marmot budget.", "readers", List.of("group:finance"));
        admin.push("memo", "The marmot memo.", "readers", List.of("user:bo@example.com"));
        admin.awaitIdle();
    }

    @AfterAll
    static void stop() {
        freshet.close();
        provider.close();
    }

    @Test
    void shouldTakeACookieOnlyWithItsCsrfTokenAndOnlyWhileItsTokenStands() throws Exception {
        JsonNode issued =
                admin.post("/v1/tokens", Map.of("user", "cy@example.com")).expect(200);
        HttpResponse<String> signedIn = send(
                "POST",
                "/auth/session",
                "Authorization",
                "Bearer " + issued.path("token").asString());
        assertThat(signedIn.headers().firstValue("Set-Cookie").orElseThrow())
                .contains("HttpOnly", "SameSite=Lax")
                .doesNotContain(issued.path("token").asString());

        String csrf = me().path("csrfToken").asString();
        assertThat(send("POST", "/v1/search").statusCode()).isEqualTo(403);
        assertThat(send("POST", "/v1/search?X-CSRF-Token=" + csrf, "X-CSRF-Token", "wrong")
                        .statusCode())
                .isEqualTo(403);
        assertThat(send("POST", "/v1/search", "X-CSRF-Token", csrf).statusCode())
                .isEqualTo(200);

        admin.send("DELETE", "/v1/tokens/" + issued.path("id").asString(), "").expect(204);
        assertThat(send("GET", "/v1/me").statusCode()).isEqualTo(401);
    }

    @Test
    void shouldEndASessionOnTheServerAtSignOut() throws Exception {
        send("POST", "/auth/session", "Authorization", "Bearer " + admin.token());
        Client copied = new Client(
                admin.url(), cookies.getCookieStore().getCookies().get(0).getValue());
        copied.get("/v1/tokens").expect(200);
        copied.send("POST", "/auth/session", "").expect(403);

        assertThat(send(
                                "DELETE",
                                "/auth/session",
                                "X-CSRF-Token",
                                me().path("csrfToken").asString())
                        .statusCode())
                .isEqualTo(204);

        copied.get("/v1/tokens").expect(401);
    }

    @Test
    void shouldSignABrowserInThroughTheProvider() throws Exception {
        provider.person = Map.of("email", "Dee@Example.com", "groups", List.of("finance"));

        assertThat(send(
                                "GET",
                                Client.JSON
                                        .readTree(send("GET", "/auth/options").body())
                                        .path("openIdLogin")
                                        .asString())
                        .body())
                .contains("<title>Freshet");

        assertThat(me().path("user").asString()).isEqualTo("dee@example.com");
        assertThat(send(
                                "POST",
                                "/v1/search",
                                "X-CSRF-Token",
                                me().path("csrfToken").asString())
                        .body())
                .contains("budget")
                .doesNotContain("memo");
        assertThat(send("GET", "/v1/insights").statusCode()).isEqualTo(403);
    }

    @Test
    void shouldBeginNoSessionForAnUnverifiedAddressAWrongNonceOrAnUnaskedCallback() throws Exception {
        for (Map<String, Object> person : List.<Map<String, Object>>of(
                Map.of("email", "bo@example.com", "email_verified", false),
                Map.of("email", "bo@example.com", "nonce", "replayed"))) {
            provider.person = person;
            assertThat(send("GET", "/auth/login/oidc").uri()).hasFragment("sign-in-failed");
        }
        assertThat(send("GET", "/auth/callback?code=x&state=y").uri()).hasFragment("sign-in-failed");
        assertThat(send("GET", "/v1/me").statusCode()).isEqualTo(401);
    }

    @Test
    void shouldTakeAddressGroupsAndRoleFromABearerToken() {
        assertThat(bearing(Map.of("email", "BO@example.com")).find("marmot")).containsExactly("memo");
        assertThat(bearing(Map.of("email", "eve@example.com", "groups", List.of("finance")))
                        .find("marmot"))
                .containsExactly("budget");
        bearing(Map.of("email", "eve@example.com", "groups", List.of("freshet-admin")))
                .get("/v1/tokens")
                .expect(403);
        bearing(Map.of("email", "fay@example.com", "realm_access", Map.of("roles", List.of("freshet-admin"))))
                .get("/v1/tokens")
                .expect(200);
    }

    @Test
    void shouldAdmitExactlyThePeopleAtADomain() {
        admin.push("staff", "The stoat notice.", "readers", List.of("domain:Example.com"));
        admin.awaitIdle();

        assertThat(admin.as("jo@example.COM").find("stoat")).containsExactly("staff");
        assertThat(admin.as("jo@sub.example.com").find("stoat")).isEmpty();
        assertThat(admin.as("example.com").find("stoat")).isEmpty();
    }

    @Test
    void shouldRefuseABearerTokenThatIsNotRightInEveryWay() throws Exception {
        long past = Instant.now().minusSeconds(3600).getEpochSecond();
        for (Map.Entry<String, ?> wrong : Map.of(
                        "aud", "another", "iss", "https://example.com", "exp", past, "email_verified", false)
                .entrySet()) {
            bearing(Map.of("email", "bo@example.com", wrong.getKey(), wrong.getValue()))
                    .get("/v1/me")
                    .expect(401);
        }
        bearing(Map.of()).get("/v1/me").expect(401);
        try (FakeOpenId forger = new FakeOpenId()) {
            String forged = forger.token(Map.of("email", "bo@example.com", "iss", provider.issuer()));
            new Client(admin.url(), forged).get("/v1/me").expect(401);
            String unsigned =
                    Base64.getUrlEncoder().withoutPadding().encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8)) + "."
                            + forged.split("\\.", -1)[1] + ".";
            new Client(admin.url(), unsigned).get("/v1/me").expect(401);
        }
    }

    @Test
    void shouldLimitAPersonOverAllTheirTokensAndNobodyElse() throws Exception {
        Client first = admin.as("gil@example.com");
        Client second = admin.as("GIL@example.com");
        Client.eventually()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> first.get("/v1/me").status() == 429);

        // A request comes free every two seconds, and may fall between these.
        List<HttpResponse<String>> next = List.of(
                send("GET", "/v1/me", "Authorization", "Bearer " + second.token()),
                send("GET", "/v1/me", "Authorization", "Bearer " + second.token()));
        assertThat(next).anySatisfy(response -> {
            assertThat(response.statusCode()).isEqualTo(429);
            assertThat(response.headers().firstValueAsLong("Retry-After").orElse(0))
                    .isPositive();
        });
        admin.as("hal@example.com").get("/v1/me").expect(200);
        IntStream.range(0, 40).forEach(n -> admin.get("/v1/me").expect(200));
    }

    @Test
    void shouldSearchAllOfAPersonsWorkspacesEachWithItsOwnGroups() {
        for (String workspace : List.of("north", "south", "west")) {
            admin.pushAll(
                            "?workspace=" + workspace,
                            Stream.of(
                                    Client.document(workspace + "-open", "A puffin."),
                                    Client.document(workspace + "-ops", "A puffin.", "readers", List.of("group:ops"))))
                    .expect(202);
        }
        admin.send("PUT", "/v1/groups?workspace=north", "{\"name\": \"ops\", \"members\": [\"ida@example.com\"]}")
                .expect(204);
        admin.awaitIdle();
        Client ida = new Client(
                admin.url(),
                admin.post("/v1/tokens", Map.of("user", "ida@example.com", "workspaces", List.of("north", "south")))
                        .json()
                        .path("token")
                        .asString());

        assertThat(Client.idsIn(ida.post("/v1/search?workspace=*", Map.of("query", "puffin"))))
                .containsExactlyInAnyOrder("north-open", "north-ops", "south-open");
        admin.post("/v1/documents?workspace=*", Client.document("a", "b")).expect(400);
    }

    private static Client bearing(Map<String, Object> claims) {
        return new Client(admin.url(), provider.token(claims));
    }

    private JsonNode me() throws Exception {
        return Client.JSON.readTree(send("GET", "/v1/me").body());
    }

    private HttpResponse<String> send(String method, String path, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(admin.url().resolve(path))
                .method(
                        method,
                        method.equals("POST")
                                ? HttpRequest.BodyPublishers.ofString("{\"query\": \"marmot\"}")
                                : HttpRequest.BodyPublishers.noBody());
        return browser.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
