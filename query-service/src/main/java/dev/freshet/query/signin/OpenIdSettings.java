package dev.freshet.query.signin;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.query.access.Caller;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.SourceKey;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A company's OpenID Connect provider, and what its claims mean. A claim's name may be a path, with dots.
 *
 * @param audience what a bearer token must be meant for
 * @param workspaces those of everyone who signs in, unless a claim lists them
 */
public record OpenIdSettings(
        URI issuer,
        String clientId,
        Optional<Secret> clientSecret,
        List<String> scopes,
        String audience,
        String emailClaim,
        String groupsClaim,
        String rolesClaim,
        Optional<String> adminRole,
        List<String> workspaces,
        Optional<String> workspacesClaim) {

    static Optional<OpenIdSettings> read(Section oidc) {
        Optional<URI> issuer = oidc.url("issuer");
        if (issuer.isEmpty() && oidc.keys().isEmpty()) {
            return Optional.empty();
        }
        String clientId = oidc.required("client-id");
        String groupsClaim = oidc.text("groups-claim").orElse("groups");
        List<String> workspaces = oidc.list("workspaces").orElse(List.of(SourceKey.DEFAULT_WORKSPACE));
        workspaces.forEach(name -> SourceKey.checkName("sign-in.oidc.workspaces", name));
        return Optional.of(new OpenIdSettings(
                issuer.orElseThrow(() -> oidc.missing("issuer")),
                clientId,
                oidc.secret("client-secret"),
                Stream.concat(Stream.of("openid"), oidc.list("scopes").orElse(List.of("email", "profile")).stream())
                        .distinct()
                        .toList(),
                oidc.text("audience").orElse(clientId),
                oidc.text("email-claim").orElse("email"),
                groupsClaim,
                oidc.text("roles-claim").orElse(groupsClaim),
                oidc.text("admin-role"),
                workspaces,
                oidc.text("workspaces-claim")));
    }

    Caller callerOf(Map<String, Object> claims) {
        List<String> emails = valuesOf(emailClaim, claims);
        if (emails.size() != 1) {
            throw new Refusal(Refusal.Reason.UNAUTHENTICATED, "The provider gave no '" + emailClaim + "' claim");
        }
        // Readers are matched by address, so whoever can set their own could read as anyone.
        if (valuesOf("email_verified", claims).contains("false")) {
            throw new Refusal(Refusal.Reason.UNAUTHENTICATED, "The provider has not verified this e-mail address");
        }
        return new Caller(
                emails.get(0),
                Set.copyOf(valuesOf(groupsClaim, claims)),
                workspacesClaim.map(claim -> valuesOf(claim, claims)).orElse(workspaces).stream()
                        .filter(SourceKey::isName)
                        .collect(Collectors.toSet()),
                adminRole.filter(valuesOf(rolesClaim, claims)::contains).isPresent());
    }

    private static List<String> valuesOf(String name, Map<?, ?> claims) {
        Object value = claims.get(name);
        String[] path = name.split("\\.", 2);
        if (value == null && path.length == 2 && claims.get(path[0]) instanceof Map<?, ?> nested) {
            return valuesOf(path[1], nested);
        }
        Stream<?> values = value instanceof Collection<?> many ? many.stream() : Stream.ofNullable(value);
        return values.map(String::valueOf).filter(text -> !text.isBlank()).toList();
    }
}
