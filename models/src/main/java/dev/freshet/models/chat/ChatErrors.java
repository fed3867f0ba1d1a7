package dev.freshet.models.chat;

import dev.freshet.models.remote.Endpoints;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Our words for a provider's failure. Its own may quote the key or the prompt, so they are only searched. */
final class ChatErrors {
    static final String FORMAT = "did not answer in its provider's format; check 'chat.provider' and 'chat.base-url'";
    /** llama-cpp-python answers 200 to a prompt that is too long, and then says nothing. */
    static final String NO_EVENTS = FORMAT + ", and that the prompt fits the model";

    static final String CUT = "broke off before the end of its reply";

    private record Sign(Pattern phrases, String meaning) {
        Sign(String phrases, String meaning) {
            this(Pattern.compile(phrases), meaning);
        }
    }

    private static final List<Sign> SIGNS = List.of(
            new Sign(
                    "context[ _](length|window|size)|(prompt|input) is too long",
                    "the prompt is too long for the model"),
            new Sign("insufficient_quota|credit balance", "the account has no quota left"),
            new Sign("model_not_found|model identifier is invalid|on-demand throughput", "check 'chat.model'"),
            new Sign("content_filter", "its content filter refused the prompt"),
            new Sign("overloaded_error|serviceunavailable", "it is overloaded"),
            new Sign("rate_limit|throttlingexception", "it is limiting the rate of calls"));

    private ChatErrors() {}

    static String refusal(int status, String said) {
        return "answered %d: %s".formatted(status, meaning(said).orElse(Endpoints.advice("chat", status)));
    }

    static String errorEvent(String said) {
        return "reported an error during its reply"
                + meaning(said).map(": "::concat).orElse("");
    }

    private static Optional<String> meaning(String said) {
        String words = said.toLowerCase(Locale.ROOT);
        return SIGNS.stream()
                .filter(sign -> sign.phrases().matcher(words).find())
                .map(Sign::meaning)
                .findFirst();
    }
}
