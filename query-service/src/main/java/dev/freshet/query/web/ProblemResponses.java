package dev.freshet.query.web;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.kafka.cluster.DiskFullException;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.TooLargeException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.catalina.connector.ClientAbortException;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import tools.jackson.databind.json.JsonMapper;

/** Words every failure as an RFC 9457 problem, whatever the client asked to be sent. */
@ControllerAdvice
public final class ProblemResponses {
    private static final Logger log = LoggerFactory.getLogger(ProblemResponses.class);

    private record Problem(String type, String title, int status, String detail) {}

    private final JsonMapper json;

    ProblemResponses(JsonMapper json) {
        this.json = json;
    }

    @ExceptionHandler
    public void refused(Refusal refusal, HttpServletResponse response) throws IOException {
        HttpStatus status = switch (refusal.reason()) {
            case UNAUTHENTICATED -> HttpStatus.UNAUTHORIZED;
            case FORBIDDEN -> HttpStatus.FORBIDDEN;
            case NOT_FOUND -> HttpStatus.NOT_FOUND;
            case CONFLICT -> HttpStatus.CONFLICT;
            case UNREADABLE -> HttpStatus.UNPROCESSABLE_CONTENT;
            case TOO_MANY -> HttpStatus.TOO_MANY_REQUESTS;
            case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
        };
        if (status == HttpStatus.TOO_MANY_REQUESTS) {
            response.setHeader(
                    HttpHeaders.RETRY_AFTER, String.valueOf(refusal.retryAfter().toSeconds() + 1));
        }
        write(response, status, refusal.getMessage());
    }

    @ExceptionHandler
    public void rejected(RequestRejectedException rejection, HttpServletResponse response) throws IOException {
        write(
                response,
                HttpStatus.BAD_REQUEST,
                "The request's method, path or headers hold something that is not allowed");
    }

    @ExceptionHandler
    void invalid(InvalidInputException error, HttpServletResponse response) throws IOException {
        write(
                response,
                error instanceof TooLargeException ? HttpStatus.CONTENT_TOO_LARGE : HttpStatus.BAD_REQUEST,
                error.getMessage());
    }

    @ExceptionHandler
    void diskFull(DiskFullException error, HttpServletResponse response) throws IOException {
        write(response, HttpStatus.SERVICE_UNAVAILABLE, error.getMessage());
    }

    @ExceptionHandler({KafkaException.class, IndexUnavailableException.class})
    void unavailable(RuntimeException error, HttpServletResponse response) throws IOException {
        log.warn("A request failed: {}", error.toString());
        String part = error instanceof KafkaException ? "Kafka" : "The index";
        write(
                response,
                HttpStatus.SERVICE_UNAVAILABLE,
                part + " is not available. The request can safely be sent again");
    }

    @ExceptionHandler
    void unexpected(Exception error, HttpServletResponse response) throws IOException {
        if (error instanceof ErrorResponse known) {
            known.getHeaders().forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
            HttpStatus status = HttpStatus.valueOf(known.getStatusCode().value());
            write(
                    response,
                    status,
                    status == HttpStatus.NOT_FOUND
                            ? "There is no such route"
                            : known.getBody().getDetail());
        } else if (isClientGone(error instanceof UncheckedIOException wrapper ? wrapper.getCause() : error)) {
            response.setStatus(HttpStatus.BAD_REQUEST.value());
        } else {
            log.error("A request failed", error);
            write(response, HttpStatus.INTERNAL_SERVER_ERROR, "The request failed; the server's log has the cause");
        }
    }

    private static boolean isClientGone(@Nullable Throwable error) {
        return error instanceof ClientAbortException || error instanceof AsyncRequestNotUsableException;
    }

    void write(HttpServletResponse response, HttpStatus status, @Nullable String detail) throws IOException {
        if (response.isCommitted()) {
            return;
        }
        response.setStatus(status.value());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        if (status == HttpStatus.UNAUTHORIZED) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        } else if (status == HttpStatus.SERVICE_UNAVAILABLE) {
            response.setHeader(HttpHeaders.RETRY_AFTER, "1");
        }
        String title = status.getReasonPhrase();
        response.getOutputStream()
                .write(json.writeValueAsBytes(
                        new Problem("about:blank", title, status.value(), requireNonNullElse(detail, title))));
    }
}
