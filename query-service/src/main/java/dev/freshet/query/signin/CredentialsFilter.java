package dev.freshet.query.signin;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.query.access.Caller;
import dev.freshet.query.access.RateLimit;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.web.ProblemResponses;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.web.filter.OncePerRequestFilter;

/** Turns a bearer token or a session's cookie into a {@link Caller}, and counts the request against their limit. */
final class CredentialsFilter extends OncePerRequestFilter {
    static final String ADMIN = "admin";

    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");
    private static final Pattern JWT = Pattern.compile("eyJ[\\w-]*+\\.[\\w-]++\\.[\\w-]*+");

    private final Tokens tokens;
    private final Optional<OpenId> openId;
    private final RateLimit rateLimit;
    private final ProblemResponses problems;

    CredentialsFilter(Tokens tokens, Optional<OpenId> openId, RateLimit rateLimit, ProblemResponses problems) {
        this.tokens = tokens;
        this.openId = openId;
        this.rateLimit = rateLimit;
        this.problems = problems;
    }

    static Optional<String> bearerOf(HttpServletRequest request) {
        Matcher bearer = BEARER.matcher(requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""));
        return bearer.matches() ? Optional.ofNullable(bearer.group(1)) : Optional.empty();
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return Security.isOpen(request);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            bearerOf(request)
                    .map(this::authenticate)
                    .or(() -> SessionCookie.in(request).map(tokens::authenticate))
                    .ifPresent(caller -> {
                        rateLimit.admit(caller);
                        SecurityContextHolder.setContext(
                                new SecurityContextImpl(new PreAuthenticatedAuthenticationToken(
                                        caller,
                                        null,
                                        caller.admin()
                                                ? AuthorityUtils.createAuthorityList(ADMIN)
                                                : AuthorityUtils.NO_AUTHORITIES)));
                    });
        } catch (Refusal e) {
            problems.refused(e, response);
            return;
        }
        chain.doFilter(request, response);
    }

    private Caller authenticate(String secret) {
        return openId.filter(provider -> JWT.matcher(secret).matches())
                .map(provider -> provider.authenticate(secret))
                .orElseGet(() -> tokens.authenticate(secret));
    }
}
