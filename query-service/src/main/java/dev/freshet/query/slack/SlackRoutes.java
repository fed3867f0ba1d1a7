package dev.freshet.query.slack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.access.RateLimit;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Slack's slash command and events. They need no token: the signature over the body's exact bytes stands for it. */
@RestController
@RequestMapping("/slack")
public final class SlackRoutes implements AutoCloseable {
    private static final Set<String> WRITTEN_BY_PEOPLE = Set.of("file_share", "thread_broadcast", "me_message");

    private final SlackApi api;
    private final SlackBot bot;

    /** Slack sends an event again if it missed our acknowledgement. */
    private final Map<String, Boolean> taken = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(10))
            .<String, Boolean>build()
            .asMap();

    SlackRoutes(SlackSettings settings, Permissions permissions, RateLimit rateLimit, QueryDispatcher dispatcher) {
        this.api = new SlackApi(settings);
        this.bot = new SlackBot(api, permissions, rateLimit, dispatcher);
    }

    @PostMapping("/commands")
    void command(HttpServletRequest request) throws IOException {
        Map<String, List<String>> form = ApiRequest.parseForm(new String(verified(request), UTF_8));
        UnaryOperator<String> field =
                name -> form.getOrDefault(name, List.of("")).get(0);
        if (field.apply("ssl_check").isEmpty()) {
            URI responseUrl = api.responseUrl(field.apply("response_url"))
                    .orElseThrow(() -> new InvalidInputException("'response_url' is not Slack's"));
            bot.take(field.apply("user_id"), field.apply("text"), message -> api.respond(responseUrl, message));
        }
    }

    @PostMapping("/events")
    Map<String, String> event(HttpServletRequest request) throws IOException {
        Fields body = Fields.parse(verified(request));
        if (body.required("type").equals("url_verification")) {
            return Map.of("challenge", body.required("challenge"));
        }
        Fields event = body.object("event");
        String type = event.string("type").orElse("");
        boolean direct = type.equals("message") && event.string("channel_type").equals(Optional.of("im"));
        boolean fromPerson = event.string("bot_id").isEmpty()
                && event.string("subtype").map(WRITTEN_BY_PEOPLE::contains).orElse(true);
        if (fromPerson && (direct || type.equals("app_mention"))) {
            taken.computeIfAbsent(body.required("event_id"), id -> {
                take(event, direct);
                return true;
            });
        }
        return Map.of();
    }

    private void take(Fields event, boolean direct) {
        String user = event.required("user");
        Map<String, String> place = new HashMap<>(Map.of("channel", event.required("channel")));
        event.string("thread_ts").ifPresent(thread -> place.put("thread_ts", thread));
        if (!direct) {
            place.put("user", user);
        }
        bot.take(
                user,
                event.string("text").orElse(""),
                message -> api.post(direct ? "chat.postMessage" : "chat.postEphemeral", message, place));
    }

    private byte[] verified(HttpServletRequest request) throws IOException {
        byte[] body = new ApiRequest(request).bytes(Limits.WEBHOOK_BYTES);
        String timestamp = requireNonNullElse(request.getHeader("X-Slack-Request-Timestamp"), "");
        String signature = requireNonNullElse(request.getHeader("X-Slack-Signature"), "");
        if (!SlackSignature.isValid(api.settings().signingSecret(), timestamp, body, signature, Instant.now())) {
            throw new Refusal(Refusal.Reason.UNAUTHENTICATED, "The signature is missing, wrong or too old");
        }
        return body;
    }

    @Override
    public void close() {
        bot.close();
    }
}
