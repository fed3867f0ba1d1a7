package dev.freshet.query.signin;

import dev.freshet.query.access.RateLimit;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.web.ErrorPage;
import dev.freshet.query.web.ProblemResponses;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.session.NullAuthenticatedSessionStrategy;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;

/** What every role's port has, with or without the query service. No request passes unknown, but for the paths named here. */
@Configuration(proxyBeanMethods = false)
@EnableWebSecurity
@Import({ProblemResponses.class, ErrorPage.class})
public class Security {
    /** Pages hold no data, and webhooks and Slack prove themselves by signature. */
    private static final Pattern OPEN = Pattern.compile(
            "/|/index\\.html|/assets/[\\w-][\\w.-]*|/webjars/marked/lib/marked\\.esm\\.js|/openapi\\.json|/auth/(options|callback|login/oidc)"
                    + "|/v1/webhooks/\\w[\\w.-]*|/slack/(events|commands)|/actuator/health(/\\w+)?");

    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
                    + "form-action 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    /** By the raw path, so that no spelling of another can pass for an open one. */
    static boolean isOpen(HttpServletRequest request) {
        return OPEN.matcher(request.getRequestURI()).matches();
    }

    @Bean
    RateLimit rateLimit(SignInSettings settings) {
        return new RateLimit(settings.requestsPerMinute());
    }

    @Bean
    RequestRejectedHandler rejectedRequests(ProblemResponses problems) {
        return (request, response, rejection) -> problems.rejected(rejection, response);
    }

    @Bean
    SecurityFilterChain filters(
            HttpSecurity http, SignInSettings settings, Tokens tokens, RateLimit rateLimit, ProblemResponses problems) {
        Optional<OpenId> openId = settings.openId().map(provider -> new OpenId(provider, settings.publicUrl()));
        openId.ifPresent(provider ->
                new BrowserLogin(provider, tokens, new SessionCookie(settings), settings.sessionLength()).addTo(http));
        CsrfTokens csrfTokens = new CsrfTokens();
        return http.addFilterBefore(new CredentialsFilter(tokens, openId, rateLimit, problems), CsrfFilter.class)
                .authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(Security::isOpen)
                        .permitAll()
                        .requestMatchers("/v1/**", "/mcp", "/auth/session")
                        .authenticated()
                        .anyRequest()
                        .hasAuthority(CredentialsFilter.ADMIN))
                .csrf(csrf -> csrf.requireCsrfProtectionMatcher(CsrfTokens::isNeededFor)
                        .csrfTokenRepository(csrfTokens)
                        .csrfTokenRequestHandler(csrfTokens)
                        .sessionAuthenticationStrategy(new NullAuthenticatedSessionStrategy()))
                .exceptionHandling(refusals -> refusals.authenticationEntryPoint(
                                (request, response, cause) -> problems.refused(
                                        new Refusal(
                                                Refusal.Reason.UNAUTHENTICATED,
                                                "Send the header 'Authorization: Bearer TOKEN'"),
                                        response))
                        .accessDeniedHandler((request, response, cause) -> problems.refused(
                                new Refusal(
                                        Refusal.Reason.FORBIDDEN,
                                        cause instanceof CsrfException
                                                ? "The header X-CSRF-Token is missing or wrong"
                                                : "This needs an admin token"),
                                response)))
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                        .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.NO_REFERRER)))
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .logout(AbstractHttpConfigurer::disable)
                .build();
    }
}
