package dev.freshet.query.signin;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.web.util.WebUtils;

/** The cookie that holds a browser's session. A session is a token like any other, so every process knows it. */
record SessionCookie(SignInSettings settings) {

    /** An Authorization header overrules it. */
    static Optional<String> in(HttpServletRequest request) {
        return request.getHeader(HttpHeaders.AUTHORIZATION) != null
                ? Optional.empty()
                : Optional.ofNullable(WebUtils.getCookie(request, nameFor(request)))
                        .map(Cookie::getValue);
    }

    void set(String secret, HttpServletRequest request, HttpServletResponse response) {
        write(secret, settings.sessionLength(), request, response);
    }

    void clear(HttpServletRequest request, HttpServletResponse response) {
        write("", Duration.ZERO, request, response);
    }

    private void write(String value, Duration age, HttpServletRequest request, HttpServletResponse response) {
        boolean secure = settings.publicUrl()
                .map(url -> "https".equalsIgnoreCase(url.getScheme()))
                .orElse(request.isSecure());
        response.addHeader(
                HttpHeaders.SET_COOKIE,
                ResponseCookie.from(nameFor(request), value)
                        .path("/")
                        .httpOnly(true)
                        .secure(secure)
                        .sameSite("Lax")
                        .maxAge(age)
                        .build()
                        .toString());
    }

    /** Browsers share cookies between ports, and two instances may run side by side. */
    private static String nameFor(HttpServletRequest request) {
        return "freshet-session-" + request.getServerPort();
    }
}
