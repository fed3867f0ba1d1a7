package dev.freshet.query.signin;

import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.web.ApiRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Signs a browser in and out, and tells it who it is. */
@RestController
public final class SessionRoutes {
    private record Options(@Nullable String openIdLogin) {}

    /** @param csrfToken null unless the request came with a session's cookie */
    private record Me(
            String user,
            boolean admin,
            List<String> workspaces,
            @Nullable String csrfToken) {}

    private final SignInSettings settings;
    private final Tokens tokens;
    private final SessionCookie cookie;

    SessionRoutes(SignInSettings settings, Tokens tokens) {
        this.settings = settings;
        this.tokens = tokens;
        this.cookie = new SessionCookie(settings);
    }

    @GetMapping("/auth/options")
    Options options() {
        return new Options(settings.openId().isPresent() ? BrowserLogin.START + "/" + OpenId.REGISTRATION : null);
    }

    @GetMapping("/v1/me")
    Me me(HttpServletRequest request) {
        Caller caller = new ApiRequest(request).caller();
        return new Me(
                caller.user(),
                caller.admin(),
                caller.workspaces().stream().sorted().toList(),
                SessionCookie.in(request).map(CsrfTokens::of).orElse(null));
    }

    /** Trades a token for a session, so that no script has to keep it. */
    @PostMapping("/auth/session")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void signIn(HttpServletRequest request, HttpServletResponse response) {
        String secret = CredentialsFilter.bearerOf(request).orElse("");
        cookie.set(
                tokens.beginSession(tokens.authenticate(secret), secret, settings.sessionLength()), request, response);
    }

    @DeleteMapping("/auth/session")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void signOut(HttpServletRequest request, HttpServletResponse response) {
        SessionCookie.in(request).ifPresent(tokens::endSession);
        cookie.clear(request, response);
    }
}
