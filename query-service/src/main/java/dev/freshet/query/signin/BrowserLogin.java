package dev.freshet.query.signin;

import static java.util.Objects.requireNonNull;

import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;

/** The authorization code flow. It ends in a session of Freshet's own, and keeps none of the provider's tokens. */
record BrowserLogin(OpenId openId, Tokens tokens, SessionCookie cookie, Duration sessionLength) {
    private static final Logger log = LoggerFactory.getLogger(BrowserLogin.class);

    static final String START = "/auth/login";

    void addTo(HttpSecurity http) {
        ClientRegistrationRepository provider = id -> id.equals(OpenId.REGISTRATION) ? openId.registration() : null;
        http.oauth2Login(login -> login.clientRegistrationRepository(provider)
                .authorizedClientRepository(new HttpSessionOAuth2AuthorizedClientRepository())
                .loginPage("/")
                .authorizationEndpoint(start -> start.baseUri(START))
                .loginProcessingUrl(OpenId.CALLBACK)
                .successHandler(this::begin)
                .failureHandler(BrowserLogin::fail));
    }

    private void begin(HttpServletRequest request, HttpServletResponse response, Authentication login) {
        try {
            Caller caller = openId.callerOf(((OidcUser) requireNonNull(login.getPrincipal())).getClaims());
            cookie.set(tokens.beginSession(caller, null, sessionLength), request, response);
            leave(request, response, "/");
        } catch (Refusal | InvalidInputException e) {
            fail(request, response, e);
        }
    }

    private static void fail(HttpServletRequest request, HttpServletResponse response, RuntimeException cause) {
        log.warn(
                "A sign-in failed: {}",
                Limits.cut(String.valueOf(cause.getMessage()), 300).replaceAll("\\p{Cntrl}", " "));
        leave(request, response, "/#sign-in-failed");
    }

    private static void leave(HttpServletRequest request, HttpServletResponse response, String page) {
        Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
        response.setStatus(HttpStatus.SEE_OTHER.value());
        response.setHeader(HttpHeaders.LOCATION, page);
    }
}
