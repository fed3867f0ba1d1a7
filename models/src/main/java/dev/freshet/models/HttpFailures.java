package dev.freshet.models;

import static dev.freshet.models.EmbeddingException.Kind.MISCONFIGURED;
import static dev.freshet.models.EmbeddingException.Kind.REJECTED;
import static dev.freshet.models.EmbeddingException.Kind.UNAVAILABLE;

import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Endpoints;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Decides what an endpoint's refusal means. Providers quote keys and inputs in their messages, so a message is only
 * searched for known phrases and never passed on.
 */
final class HttpFailures {
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);
    /** A wait also says that the call's texts are not to blame. */
    private static final Duration THROTTLED_WAIT = Duration.ofSeconds(2);

    private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?");

    private record Meaning(Kind kind, String advice) {}

    /** A case in which the status alone would mislead. */
    private record Sign(Set<Integer> statuses, List<String> phrases, Meaning meaning) {}

    private static final List<Sign> SIGNS = List.of(
            new Sign(
                    Set.of(400, 413, 422, 500),
                    List.of("context length", "too large to process", "must have less than", "too many input tokens"),
                    meaningOf(413)),
            new Sign(Set.of(500), List.of("unsupported value: nan"), new Meaning(REJECTED, "the model produced NaN")),
            new Sign(
                    Set.of(400, 422),
                    List.of("dimensions", "matryoshka", "output_dimension"),
                    new Meaning(MISCONFIGURED, "check 'embedding.dimensions'")),
            new Sign(
                    Set.of(400, 422, 500),
                    List.of(
                            "model_not_found",
                            "invalid model",
                            "unknown model",
                            "not support embedding",
                            "model identifier is invalid",
                            "on-demand throughput"),
                    new Meaning(MISCONFIGURED, "check 'embedding.model'")),
            new Sign(Set.of(400), List.of("api key", "api_key"), meaningOf(401)),
            new Sign(
                    Set.of(429),
                    List.of("insufficient_quota"),
                    new Meaning(MISCONFIGURED, "the account has no quota left")));

    private HttpFailures() {}

    static EmbeddingException classify(int status, HttpHeaders headers, String response, String request, Instant now) {
        String said = response.toLowerCase(Locale.ROOT);
        String sent = inputOf(request).toLowerCase(Locale.ROOT);
        // A phrase that may be an echo of a passage proves nothing.
        Meaning meaning = SIGNS.stream()
                .filter(sign -> sign.statuses().contains(status))
                .filter(sign -> sign.phrases().stream().anyMatch(p -> said.contains(p) && !sent.contains(p)))
                .map(Sign::meaning)
                .findFirst()
                .orElseGet(() -> meaningOf(status));
        return new EmbeddingException(
                meaning.kind(),
                "The embedding endpoint answered %d: %s".formatted(status, meaning.advice()),
                retryAfter(headers, now).orElse(status == 429 ? THROTTLED_WAIT : null));
    }

    static EmbeddingException unanswered(String place, CallFailure failure) {
        return new EmbeddingException(
                failure.isLasting() ? MISCONFIGURED : UNAVAILABLE,
                "The embedding endpoint at %s %s".formatted(place, failure.getMessage()));
    }

    /** The request's only array. */
    private static String inputOf(String request) {
        return request.substring(request.indexOf('[') + 1, request.lastIndexOf(']') + 1);
    }

    private static Meaning meaningOf(int status) {
        Kind kind = switch (status) {
            case 400, 413, 422 -> REJECTED;
            case 408, 409, 424, 425, 429 -> UNAVAILABLE;
            default -> status >= 500 && status != 501 ? UNAVAILABLE : MISCONFIGURED;
        };
        return new Meaning(kind, Endpoints.advice("embedding", status));
    }

    private static Optional<Duration> retryAfter(HttpHeaders headers, Instant now) {
        Optional<String> standard = headers.firstValue("retry-after");
        return headers.firstValue("retry-after-ms")
                .flatMap(value -> amount(value, 1))
                .or(() -> standard.flatMap(value -> amount(value, 1000)))
                .or(() -> standard.flatMap(value -> until(value, now)))
                .map(wait -> wait.isNegative() ? Duration.ZERO : wait)
                .map(wait -> wait.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : wait);
    }

    private static Optional<Duration> amount(String value, int millisEach) {
        return NUMBER.matcher(value).matches()
                ? Optional.of(Duration.ofMillis(Math.round(Double.parseDouble(value) * millisEach)))
                : Optional.empty();
    }

    private static Optional<Duration> until(String date, Instant now) {
        try {
            return Optional.of(Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(date, Instant::from)));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
