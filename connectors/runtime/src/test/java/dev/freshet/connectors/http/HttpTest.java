package dev.freshet.connectors.http;

import static dev.freshet.connectors.LoopbackServer.reply;
import static dev.freshet.connectors.sync.SyncRig.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTest {
    private static final String SECRET = "hunter2";
    private static final Credentials BEARER = Credentials.bearer(new Secret(SECRET, null));
    private static final HttpLimits QUICK =
            new HttpLimits(Duration.ofSeconds(30), 3, Duration.ofMillis(1), Duration.ofMinutes(10));
    private static final HttpHandler OK = exchange -> reply(exchange, 200, "{\"n\":1}".getBytes(UTF_8));

    @AutoClose
    private final LoopbackServer server = new LoopbackServer();

    @AutoClose
    private final LoopbackServer other = new LoopbackServer();

    private final Http http = client(BEARER, Throttling.STANDARD);

    @Test
    void shouldSendJsonAndKeepAQuerysTextAsText() throws IOException {
        server.answer(exchange -> reply(exchange, 200, exchange.getRequestBody().readAllBytes()));
        Request request = Request.postJson(server.url("/s"), Map.of("q", "é\"")).query("jql", "a=1&b +");

        assertThat(http.json(request).path("q").asString()).isEqualTo("é\"");
        assertThat(server.requests().get(0).getRequestURI()).hasToString("/s?jql=a%3D1%26b%20%2B");
    }

    @Test
    void shouldSendPatchesAndDeletions() throws IOException {
        server.answer(exchange -> reply(exchange, 200, exchange.getRequestBody().readAllBytes()));

        assertThat(http.send(Request.patchJson(server.url("/s"), List.of(1))).body())
                .asString()
                .isEqualTo("[1]");
        assertThat(http.send(Request.delete(server.url("/s"))).body()).isEmpty();
        assertThat(server.requests()).extracting(HttpExchange::getRequestMethod).containsExactly("PATCH", "DELETE");
    }

    @Test
    void shouldRetryFailuresAndBrokenAnswers() throws IOException {
        answerInTurn(status(502), exchange -> exchange.sendResponseHeaders(200, 100), OK);

        assertThat(http.json(get()).path("n").asInt()).isEqualTo(1);
    }

    @Test
    void shouldReturnARefusalAtOnce() throws IOException {
        answerInTurn(status(403), status(504));

        assertThat(http.send(get()).status()).isEqualTo(403);
        assertThat(http.send(get().expect(504)).status()).isEqualTo(504);
        assertThat(server.requests()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 429, 502, 503})
    void shouldCallTheSourceUnavailableWithoutQuotingSecrets(int status) {
        server.answer(exchange -> reply(exchange, status, SECRET.getBytes(UTF_8)));

        assertThatThrownBy(() -> http.send(get()))
                .isInstanceOf(SourceUnavailableException.class)
                .hasMessageContaining(server.url("/items") + " answered " + status)
                .hasMessageNotContaining(SECRET)
                .hasNoCause();
    }

    @Test
    void shouldTakeFailuresForAnOutageOnlyWhenNothingSucceedsBetweenThem() throws IOException {
        for (int round = 0; round < 2; round++) {
            server.answer(OK);
            http.send(get());
            server.answer(status(500));
            for (int call = 0; call < 4; call++) {
                assertThatThrownBy(() -> http.send(get())).isInstanceOf(HttpStatusException.class);
            }
        }
        assertThatThrownBy(() -> http.send(get())).isInstanceOf(SourceUnavailableException.class);
    }

    @Test
    void shouldCallAStoppedServerUnavailable() {
        server.close();

        assertThatThrownBy(() -> http.send(get()))
                .isInstanceOf(SourceUnavailableException.class)
                .hasMessageEndingWith("cannot be reached");
    }

    @Test
    void shouldWaitOutThrottlingAndResume() throws IOException {
        String now = "" + Instant.now().getEpochSecond();
        answerInTurn(
                status(429, "Retry-After", "0"),
                status(403, "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", now),
                status(429),
                status(503, "Retry-After", "Sun, 06 Nov 1994 08:49:37 GMT"),
                OK);

        assertThat(http.send(get()).status()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"seconds", "date", "quota"})
    void shouldSendNothingMoreDuringAPauseTooLongToWaitFor(String form) {
        String reset = "" + Instant.now().plusSeconds(3600).getEpochSecond();
        answerInTurn(
                switch (form) {
                    case "seconds" -> status(429, "Retry-After", "3600");
                    case "date" -> status(503, "Retry-After", "Fri, 01 Jan 2100 00:00:00 GMT");
                    default -> status(403, "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", reset);
                },
                OK);

        for (int call = 0; call < 2; call++) {
            assertThatThrownBy(() -> http.send(get()))
                    .isInstanceOf(SourceUnavailableException.class)
                    .hasMessageContaining("allows no more requests until");
        }
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void shouldHoldOtherThreadsDuringAPauseUntilTheyAreInterrupted() throws Exception {
        answerInTurn(status(429, "Retry-After", "300"), OK);
        for (int caller = 0; caller < 2; caller++) {
            FutureTask<Throwable> call = new FutureTask<>(() -> catchThrowable(() -> http.send(get())));
            Thread thread = new Thread(call);
            thread.start();
            until(() -> List.of(thread.getStackTrace()).toString().contains("timedWait"));
            thread.interrupt();

            assertThat(call.get()).isInstanceOf(InterruptedIOException.class);
        }
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void shouldLetASourceRecogniseItsVendorsThrottling() throws IOException {
        answerInTurn(exchange -> reply(exchange, 403, "{\"reason\":\"rateLimitExceeded\"}".getBytes(UTF_8)), OK);
        Throttling vendors = response -> response.json().has("reason") ? Optional.of(Duration.ZERO) : Optional.empty();

        assertThat(client(BEARER, vendors).send(get()).status()).isEqualTo(200);
    }

    @Test
    void shouldRenewCredentialsOnceForACall() {
        server.answer(status(401));
        AtomicInteger token = new AtomicInteger();
        Credentials expiring = new Credentials() {
            @Override
            public Map<String, String> headers() {
                return Map.of("Authorization", "token " + token);
            }

            @Override
            public boolean renew() {
                return token.incrementAndGet() > 0;
            }
        };

        assertThatThrownBy(() -> client(expiring, Throttling.STANDARD).send(get()))
                .isInstanceOf(SourceUnavailableException.class);
        assertThat(server.requests())
                .extracting(request -> request.getRequestHeaders().getFirst("Authorization"))
                .containsExactly("token 0", "token 1");
    }

    @Test
    void shouldLeaveItsOriginOnlyWhenAllowedAndThenWithoutCredentials() throws IOException {
        server.answer(
                status(307, "Location", other.url("/file?signature=" + SECRET).toString()));
        other.answer(OK);
        for (Request refused : List.of(
                get(),
                Request.get(other.url("/next-page")),
                Request.postJson(server.url("/"), SECRET).allowElsewhere(url -> true))) {
            assertThatThrownBy(() -> http.send(refused))
                    .hasMessageContaining("not allowed")
                    .hasMessageNotContaining(SECRET);
        }
        assertThat(other.requests()).isEmpty();

        http.json(get().header("X-Key", SECRET).allowElsewhere(Origin.of(other.url(""))::holds));

        assertThat(other.requests().get(0).getRequestHeaders().values().toString())
                .doesNotContain(SECRET);
    }

    @Test
    void shouldFollowRedirectsAtHomeButNotForEver() throws IOException {
        answerInTurn(status(301, "Location", "moved"), OK, status(302, "Location", "?again"));

        assertThat(http.send(get()).url()).isEqualTo(server.url("/moved"));
        assertThat(server.requests().get(1).getRequestHeaders().getFirst("Authorization"))
                .isEqualTo("Bearer " + SECRET);
        assertThatThrownBy(() -> http.send(get())).hasMessageContaining("redirects more than 5 times");
    }

    @Test
    void shouldHangUpOnABodyThatDrips() {
        AtomicBoolean hungUp = new AtomicBoolean();
        server.answer(exchange -> {
            try {
                LoopbackServer.drip(exchange, "{");
            } finally {
                hungUp.set(true);
            }
        });

        assertThatThrownBy(() -> http.send(get().timeout(Duration.ofMillis(200))))
                .hasMessageContaining("no whole answer within 200 ms");
        until(hungUp::get);
    }

    @Test
    void shouldCapABodyWhetherDeclaredStreamedOrCompressed() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(new byte[1000]);
        }
        HttpHandler compressed = exchange -> reply(exchange, 200, zipped.toByteArray(), "Content-Encoding", "gzip");
        HttpHandler streamed = exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(new byte[1000]);
        };
        for (HttpHandler handler :
                List.<HttpHandler>of(exchange -> reply(exchange, 200, new byte[1000]), streamed, compressed)) {
            server.answer(handler);

            assertThat(http.send(get().maxBytes(1000)).body()).hasSize(1000);
            assertThatThrownBy(() -> http.send(get().maxBytes(999)))
                    .isInstanceOf(UnreadableException.class)
                    .hasMessageContaining("999 bytes");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<html>hunter2</html>", "{\"a\": hunter2"})
    void shouldNotTakeOtherTextForJson(String body) {
        server.answer(exchange -> reply(exchange, 200, body.getBytes(UTF_8)));

        assertThatThrownBy(() -> http.json(get()))
                .hasMessageContaining("not JSON")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void shouldNotQuoteATokenThatCannotBeSent() {
        Http broken = client(Credentials.bearer(new Secret(SECRET + "\nmore", null)), Throttling.STANDARD);

        assertThatThrownBy(() -> broken.send(get()))
                .hasMessageContaining("Authorization")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void shouldFindTheNextLinkAsItWasWritten() throws IOException {
        server.answer(status(200, "Link", "</a?p=1>; rel=\"prev\", </a?cursor=x%2By,z>; rel=\"next\""));

        assertThat(http.send(get()).nextLink()).contains(server.url("/a?cursor=x%2By,z"));
    }

    private Http client(Credentials credentials, Throttling throttling) {
        return new Http(server.url("/"), credentials, throttling, QUICK);
    }

    private Request get() {
        return Request.get(server.url("/items?key=" + SECRET));
    }

    private static HttpHandler status(int status, String... headers) {
        return exchange -> reply(exchange, status, new byte[0], headers);
    }

    /** The last one goes on answering. */
    private void answerInTurn(HttpHandler... handlers) {
        AtomicInteger turn = new AtomicInteger();
        server.answer(exchange -> handlers[Math.min(turn.getAndIncrement(), handlers.length - 1)].handle(exchange));
    }
}
