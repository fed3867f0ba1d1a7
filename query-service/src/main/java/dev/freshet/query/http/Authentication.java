package dev.freshet.query.http;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.query.Refusal;
import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Tokens;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.web.filter.OncePerRequestFilter;

/** Lets no request through without a valid token, but for the few paths that are named here. */
final class Authentication extends OncePerRequestFilter {
    static final String CALLER = Caller.class.getName();

    private static final Pattern OPEN =
            Pattern.compile("/|/index\\.html|/assets/[\\w.-]+|/v1/webhooks/[\\w][\\w.-]*|/actuator/health(/\\w+)?");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

    private final Tokens tokens;
    private final Problems problems;

    Authentication(Tokens tokens, Problems problems) {
        this.tokens = tokens;
        this.problems = problems;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        response.setHeader("Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Referrer-Policy", "no-referrer");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        // The raw path, so that no spelling of another can pass for an open one.
        if (!OPEN.matcher(request.getRequestURI()).matches()) {
            try {
                Caller caller = authenticate(request);
                if (!request.getRequestURI().startsWith("/v1/")) {
                    caller.requireAdmin();
                }
                request.setAttribute(CALLER, caller);
            } catch (Refusal e) {
                problems.refused(e, response);
                return;
            }
        }
        chain.doFilter(request, response);
    }

    private Caller authenticate(HttpServletRequest request) {
        Matcher bearer = BEARER.matcher(requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""));
        if (!bearer.matches()) {
            throw new Refusal(Refusal.Reason.UNAUTHENTICATED, "Send the header 'Authorization: Bearer TOKEN'");
        }
        return tokens.authenticate(bearer.group(1));
    }
}
