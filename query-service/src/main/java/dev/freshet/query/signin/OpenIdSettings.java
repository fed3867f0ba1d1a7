package dev.freshet.query.signin;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.query.access.Caller;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.SourceKey;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
        Optional<String> workspacesClaim,
        List<String> domains) {
    private static final Logger log = LoggerFactory.getLogger(OpenIdSettings.class);
    private static final String GOOGLE = "accounts.google.com";
    /** Issuers at which anyone can get an account. */
    private static final Pattern PUBLIC = Pattern.compile(
            "(?i)https://(accounts\\.google\\.com|appleid\\.apple\\.com|gitlab\\.com|slack\\.com|login\\.live\\.com|www\\.(linkedin|facebook)\\.com|login\\.microsoftonline\\.com/(common|consumers|organizations|9188040d-6c67-4c5b-b112-36a304b66dad))(/.*)?");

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
                oidc.text("workspaces-claim"),
                readDomains(oidc)));
    }

    private static List<String> readDomains(Section oidc) {
        List<String> domains = oidc.list("domains").orElse(List.of());
        if ((domains.isEmpty() && oidc.keys().contains("domains"))
                || !domains.stream().allMatch(domain -> domain.matches("[^\\s@*/]+"))) {
            throw oidc.invalid("domains", "must list domains, such as acme.example.com");
        }
        return domains.stream().map(domain -> domain.toLowerCase(Locale.ROOT)).toList();
    }

    void warnIfOpenToAll() {
        if (domains.isEmpty() && PUBLIC.matcher(issuer.toString()).matches()) {
            log.warn(
                    "ANYONE IN THE WORLD with an account at {} can sign in, and read what is for everyone. Set sign-in.oidc.domains",
                    issuer);
        }
    }

    /** A private Google account can have any address. Only {@code hd} says that it is the company's own. */
    private void checkDomain(String email, Map<String, Object> claims) {
        List<String> named =
                new ArrayList<>(List.of(email.contains("@") ? email.substring(email.lastIndexOf('@') + 1) : ""));
        List<String> hosted = valuesOf("hd", claims);
        named.addAll(hosted.isEmpty() && GOOGLE.equalsIgnoreCase(issuer.getHost()) ? List.of("") : hosted);
        if (!domains.isEmpty()
                && !named.stream().allMatch(domain -> domains.contains(domain.toLowerCase(Locale.ROOT)))) {
            throw new Refusal(Refusal.Reason.UNAUTHENTICATED, "This account is not of a domain that may sign in here");
        }
    }

    /** Entra leaves the groups out of the token of someone who has too many, and only says so. */
    private void checkGroupsAreThere(Map<String, Object> claims) {
        boolean elsewhere = (claims.get("_claim_names") instanceof Map<?, ?> names && names.containsKey(groupsClaim))
                || (groupsClaim.equals("groups")
                        && valuesOf("hasgroups", claims).contains("true"));
        if (elsewhere && valuesOf(groupsClaim, claims).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.UNAUTHENTICATED,
                    "This person has too many groups for a token (groups overage). Have the provider send only the groups that are assigned to the application");
        }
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
        checkDomain(emails.get(0), claims);
        checkGroupsAreThere(claims);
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
