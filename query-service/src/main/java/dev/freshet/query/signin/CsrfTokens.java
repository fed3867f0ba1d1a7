package dev.freshet.query.signin;

import dev.freshet.query.access.Tokens;
import dev.freshet.schemas.Hashes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfTokenRequestAttributeHandler;
import org.springframework.security.web.csrf.DefaultCsrfToken;

/** Derives a session's CSRF token from its secret. Nothing is stored, and a cookie planted by a neighbouring host forges none. */
final class CsrfTokens extends CsrfTokenRequestAttributeHandler implements CsrfTokenRepository {
    private static final String HEADER = "X-CSRF-Token";

    /** Only a cookie is sent without its owner's say. */
    static boolean isNeededFor(HttpServletRequest request) {
        return !Set.of("GET", "HEAD", "OPTIONS").contains(request.getMethod())
                && SessionCookie.in(request).isPresent()
                && !Security.isOpen(request);
    }

    static String of(String sessionSecret) {
        return Hashes.ofParts(List.of("csrf", sessionSecret));
    }

    @Override
    public CsrfToken generateToken(HttpServletRequest request) {
        return new DefaultCsrfToken(HEADER, HEADER, of(SessionCookie.in(request).orElseGet(Tokens::newSecret)));
    }

    @Override
    public CsrfToken loadToken(HttpServletRequest request) {
        return generateToken(request);
    }

    @Override
    public void saveToken(@Nullable CsrfToken token, HttpServletRequest request, HttpServletResponse response) {}

    /** Never a form's field: looking for one would consume the body. */
    @Override
    public @Nullable String resolveCsrfTokenValue(HttpServletRequest request, CsrfToken token) {
        return request.getHeader(HEADER);
    }
}
