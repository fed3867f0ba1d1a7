package dev.freshet.query.slack;

import dev.freshet.concurrent.Threads;
import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.access.RateLimit;
import dev.freshet.query.answer.AnswerListener;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.answer.Question;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.search.Query;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes questions at once and answers them afterwards, since Slack waits only three seconds. Thread-safe. */
final class SlackBot implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(SlackBot.class);
    private static final int THREADS = 4;
    private static final int WAITING = 200;

    private final SlackApi api;
    private final Permissions permissions;
    private final RateLimit rateLimit;
    private final QueryDispatcher dispatcher;
    private final ExecutorService answering = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(WAITING), Threads.daemon("slack"));

    /** Sends a message that only the asker sees. */
    interface Delivery {
        void send(Map<String, Object> message) throws IOException;
    }

    SlackBot(SlackApi api, Permissions permissions, RateLimit rateLimit, QueryDispatcher dispatcher) {
        this.api = api;
        this.permissions = permissions;
        this.rateLimit = rateLimit;
        this.dispatcher = dispatcher;
    }

    void take(String userId, String markup, Delivery delivery) {
        try {
            answering.execute(() -> {
                try {
                    delivery.send(reply(userId, SlackText.typed(markup)));
                } catch (IOException e) {
                    log.warn("Slack did not take an answer: {}", e.getMessage());
                }
            });
        } catch (RejectedExecutionException e) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "Too many questions are waiting");
        }
    }

    private Map<String, Object> reply(String userId, String text) {
        if (text.isEmpty() || text.length() > Query.MAX_CHARS) {
            return SlackText.message(
                    "Ask me a question about the company's documents, in up to " + Query.MAX_CHARS + " characters.");
        }
        try {
            Optional<Caller> asker = api.emailOfMember(userId)
                    .map(email -> new Caller(email, Set.of(), api.settings().workspaces(), false));
            if (asker.isEmpty()) {
                return SlackText.message(
                        "I answer only full members of this Slack team whose e-mail address I can see.");
            }
            rateLimit.admit(asker.get());
            Question question = Question.of(text, permissions.scopeOf(asker.get(), Permissions.ALL_WORKSPACES));
            return SlackText.message(dispatcher
                    .ask(
                            question,
                            new QueryDispatcher.Visit("slack", asker.get().usualWorkspace(), true),
                            AnswerListener.NONE)
                    .answer());
        } catch (Refusal e) {
            return SlackText.message(e.getMessage() + ". Please ask again in a moment.");
        } catch (IOException | RuntimeException e) {
            log.warn("A question from Slack failed: {}", e.toString());
            return SlackText.message("I could not answer just now. The server's log has the cause.");
        }
    }

    @Override
    public void close() {
        Threads.stop(answering);
    }
}
