package dev.freshet.models.chat;

import static dev.freshet.models.LoopbackServer.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.models.LoopbackServer;
import dev.freshet.models.aws.AwsAccess;
import dev.freshet.schemas.InvalidInputException;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.UserMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every chat provider promises. */
@Timeout(60)
abstract class ChatContract {
    static final String KEY = "key-s3cret";
    static final String PRIVATE = "payroll";
    static final Duration LONG = Duration.ofSeconds(30);
    static final List<ChatMessage> MESSAGES = List.of(
            SystemMessage.from("Be brief."),
            UserMessage.from("Hello"),
            AiMessage.from("Welcome"),
            UserMessage.from("When is " + PRIVATE + "?"));

    private static final Duration SHORT = Duration.ofMillis(700);

    interface Script {
        void play(ChatWire wire) throws IOException, InterruptedException;
    }

    final LoopbackServer server = new LoopbackServer();
    final List<String> tokens = new CopyOnWriteArrayList<>();
    private final List<Chat> opened = new ArrayList<>();
    private final CountDownLatch hungUp = new CountDownLatch(1);

    abstract String provider();

    abstract ChatWire wire(HttpExchange exchange) throws IOException;

    @AfterEach
    void stop() {
        opened.forEach(Chat::close);
        server.close();
    }

    @Test
    void shouldGiveTokensOnTheCallingThreadAsTheyArrive() {
        CountDownLatch firstSeen = new CountDownLatch(1);
        stream(wire -> {
            wire.token("On the");
            firstSeen.await();
            wire.token(" 25th\n\n");
            wire.token("💶");
            wire.end(false, 21, 3);
        });
        Thread caller = Thread.currentThread();

        Chat.Reply reply = chat().complete(MESSAGES, token -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            tokens.add(token);
            firstSeen.countDown();
        });

        assertThat(tokens).containsExactly("On the", " 25th\n\n", "💶");
        assertThat(reply).isEqualTo(new Chat.Reply("On the 25th\n\n💶", 21, 3, false));
        assertThat(server.lastRequest().body())
                .contains("Be brief.", "77", "0.25")
                .containsSubsequence("Hello", "Welcome", PRIVATE);
    }

    @Test
    void shouldSayWhenTheModelRanOutOfTokens() {
        stream(wire -> {
            wire.token("On");
            wire.end(true, 1, 1);
        });

        assertThat(chat().complete(MESSAGES, tokens::add).truncated()).isTrue();
    }

    @Test
    void shouldFailAReplyWithNoText() {
        stream(wire -> wire.end(true, 1, 77));

        assertFails(chat(), "chat.max-tokens");
    }

    @ParameterizedTest
    @CsvSource({"400,accept the input", "401,check", "404,chat.model", "429,rate", "503,overloaded"})
    void shouldNameARefusalWithoutQuotingOrRetrying(int status, String advice) {
        server.answer(status, json(Map.of("message", KEY + PRIVATE)));

        assertFails(chat(), "answered " + status, advice);
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void shouldNotFollowARedirect() {
        try (LoopbackServer elsewhere = new LoopbackServer()) {
            server.serve((request, exchange) -> {
                exchange.getResponseHeaders().set("Location", elsewhere.url());
                LoopbackServer.send(exchange, 307, "{}");
            });

            assertFails(chat(), "redirects are not followed");
            assertThat(elsewhere.requests()).isEmpty();
        }
    }

    @Test
    void shouldOpenWithoutAServerAndThenNameTheRefusedConnection() {
        server.close();

        assertFails(chat(), "cannot be reached (ConnectException)");
    }

    @Test
    void shouldFailAStreamThatEndsWithoutItsMarker() {
        stream(wire -> wire.token("On"));

        assertFails(chat(), "broke off");
        assertThat(tokens).containsExactly("On");
    }

    @Test
    void shouldFailWhenTheConnectionDrops() {
        stream(wire -> {
            wire.token("On");
            await().until(() -> !tokens.isEmpty());
            throw new IOException("Dropped");
        });

        assertFails(chat(), "broke off");
    }

    @Test
    void shouldFailOnAnErrorEvent() {
        stream(wire -> {
            wire.token("On");
            wire.overloaded(PRIVATE);
        });

        assertFails(chat(), "reported an error", "overloaded");
    }

    @Test
    void shouldFailRatherThanSkipAMalformedEvent() {
        stream(wire -> {
            wire.token("On");
            wire.malformed("{" + PRIVATE);
            wire.end(false, 1, 1);
        });

        assertFails(chat(), "format");
    }

    @Test
    void shouldFailOnAPageThatIsNoStream() {
        server.answer(200, "<html>" + PRIVATE + "</html>");

        assertFails(chat(), "format");
    }

    @Test
    void shouldGiveUpOnASilentServer() {
        server.neverAnswer();

        assertFails(open(spec(server.url(), LONG, SHORT)), "no first token within 700 ms");
    }

    @Test
    void shouldNotTakeKeepAlivesForProgress() throws InterruptedException {
        streamUntilHungUp(wire -> wire.filler("ping"), Duration.ofMillis(20));

        assertFails(open(spec(server.url(), LONG, Duration.ofSeconds(2))), "no further token");
        assertHungUp();
    }

    @Test
    void shouldGiveUpOnAReplyThatTrickles() {
        streamUntilHungUp(wire -> wire.token("a"), Duration.ofMillis(20));

        assertFails(open(spec(server.url(), SHORT, LONG)), "did not finish within 700 ms");
    }

    @Test
    void shouldStopEndlessText() throws InterruptedException {
        streamUntilHungUp(wire -> wire.token("a".repeat(1000)), Duration.ofMillis(1));

        assertFails(chat(), "sent over", "characters");
        assertHungUp();
    }

    @Test
    void shouldStopEndlessEventsThatCarryNoText() throws InterruptedException {
        streamUntilHungUp(wire -> wire.filler("a".repeat(100_000)), Duration.ofMillis(1));

        assertFails(chat(), "sent over", "bytes");
        assertHungUp();
    }

    @Test
    void shouldHangUpAndPassTheExceptionOnWhenTheConsumerThrows() throws InterruptedException {
        streamUntilHungUp(wire -> wire.filler("ping"), Duration.ofMillis(20));
        RuntimeException gone = new IllegalStateException("The client went away");

        assertThatThrownBy(() -> chat().complete(MESSAGES, token -> {
                    throw gone;
                }))
                .isSameAs(gone);
        assertHungUp();
    }

    @Test
    void shouldHangUpWhenInterruptedBeforeAnyAnswer() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            Chat chat = open(spec("http://127.0.0.1:" + silent.getLocalPort(), LONG, LONG));
            CompletableFuture<Boolean> cancelledAndStillInterrupted = new CompletableFuture<>();
            Thread caller = new Thread(() -> cancelledAndStillInterrupted.complete(
                    catchThrowable(() -> chat.complete(MESSAGES, tokens::add)) instanceof CancellationException
                            && Thread.interrupted()));
            caller.start();

            silent.setSoTimeout(20_000);
            try (Socket line = silent.accept()) {
                line.setSoTimeout(10_000);
                assertThat(line.getInputStream().read()).isEqualTo('P');
                caller.interrupt();

                // Returns only once the client has closed the connection.
                assertThat(line.getInputStream().readAllBytes()).startsWith('O', 'S', 'T');
            }
            assertThat(cancelledAndStillInterrupted.get()).isTrue();
        }
    }

    @Test
    void shouldFailRunningAndLaterRepliesOnceClosed() throws InterruptedException {
        streamUntilHungUp(wire -> wire.filler("ping"), Duration.ofMillis(20));
        Chat chat = chat();

        assertThatThrownBy(() -> chat.complete(MESSAGES, token -> chat.close()))
                .hasMessageContaining("no longer in use");
        assertHungUp();
        assertFails(chat, "no longer in use");
    }

    @Test
    void shouldKeepSecretsOutOfItsDescriptions() {
        assertThat(spec(server.url(), LONG, LONG).toString()).doesNotContain(KEY);

        assertThatThrownBy(() -> open(spec(server.url() + "?key=" + KEY, LONG, LONG)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("chat.base-url")
                .hasMessageNotContaining(KEY);
    }

    ChatSpec spec(String url, Duration timeout, Duration tokenTimeout) {
        return new ChatSpec(
                provider(), url, "small:1", KEY, null, null, AwsAccess.AMBIENT, 77, 0.25, timeout, tokenTimeout);
    }

    final Chat chat() {
        return open(spec(server.url(), LONG, LONG));
    }

    final Chat open(ChatSpec spec) {
        Chat chat = Chats.open(spec);
        opened.add(chat);
        return chat;
    }

    final void stream(Script script) {
        server.serve((request, exchange) -> script.play(wire(exchange)));
    }

    static void sayOk(ChatWire wire) throws IOException {
        wire.token("OK");
        wire.end(false, 1, 1);
    }

    /** One token, and then the step again and again. */
    private void streamUntilHungUp(Script step, Duration pace) {
        stream(wire -> {
            try {
                wire.token("On");
                while (!hungUp.await(pace.toMillis(), TimeUnit.MILLISECONDS)) {
                    step.play(wire);
                }
            } catch (IOException e) {
                hungUp.countDown();
            }
        });
    }

    private void assertHungUp() throws InterruptedException {
        assertThat(hungUp.await(10, TimeUnit.SECONDS))
                .as("the request was cancelled")
                .isTrue();
    }

    final void assertFails(Chat chat, String... cause) {
        assertThatThrownBy(() -> chat.complete(MESSAGES, tokens::add))
                .isInstanceOf(ChatException.class)
                .hasMessageContainingAll(cause)
                .hasMessageNotContainingAny(KEY, PRIVATE)
                .hasNoCause();
    }
}
