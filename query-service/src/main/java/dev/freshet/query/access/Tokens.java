package dev.freshet.query.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Token;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Issues, checks and revokes bearer tokens and browser sessions. Only their hashes are kept. Thread-safe. */
public final class Tokens {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Caller ADMIN = new Caller("admin", Set.of(), Set.of(), true);
    private static final int SESSIONS_EACH = 20;

    /** The only time that the secret is seen. */
    public record Issued(String id, String token) {}

    private final TopicTable<Token> table;
    private final String adminKey;

    public Tokens(TopicTable<Token> table, String adminToken) {
        this.table = table;
        this.adminKey = keyOf(adminToken);
    }

    public static String newSecret() {
        return "frs_" + randomHex(24);
    }

    public Caller authenticate(String secret) {
        if (isAdmins(secret)) {
            return ADMIN;
        }
        return current(keyOf(secret))
                .filter(token -> parentStands(token, secret))
                .map(token -> new Caller(
                        token.getUser(),
                        Set.copyOf(token.getGroups()),
                        Set.copyOf(token.getWorkspaces()),
                        token.getAdmin()))
                .orElseThrow(
                        () -> new Refusal(Refusal.Reason.UNAUTHENTICATED, "The token is unknown, expired or revoked"));
    }

    public Issued issue(Caller holder, @Nullable Instant expiresAt) {
        Issued issued = new Issued(randomHex(8), newSecret());
        table.put(
                keyOf(issued.token()),
                tokenFor(holder, issued.id()).setExpiresAt(expiresAt).build());
        return issued;
    }

    /**
     * Gives the secret of a new session.
     *
     * @param parent the token that was signed in with, if any. The session ends when that does.
     */
    public String beginSession(Caller holder, @Nullable String parent, Duration length) {
        if (parent != null && current(keyOf(parent)).filter(Token::getSession).isPresent()) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "A session cannot begin another");
        }
        String secret = newSecret();
        table.put(
                keyOf(secret),
                tokenFor(holder, randomHex(8))
                        .setExpiresAt(Instant.now().plus(length))
                        .setSession(true)
                        .setParent(parent == null ? null : isAdmins(parent) ? adminMark(secret) : keyOf(parent))
                        .build());
        forgetOldSessions(holder.user());
        return secret;
    }

    public void endSession(String secret) {
        current(keyOf(secret)).filter(Token::getSession).ifPresent(session -> table.put(keyOf(secret), null));
    }

    public List<Token> list() {
        return table.rows().values().stream()
                .sorted(Comparator.comparing(Token::getCreatedAt))
                .toList();
    }

    public void revoke(String id) {
        table.awaitCurrent();
        String key = table.rows().entrySet().stream()
                .filter(row -> row.getValue().getId().equals(id))
                .map(Map.Entry::getKey)
                .findAny()
                .orElseThrow(() -> new Refusal(Refusal.Reason.NOT_FOUND, "There is no such token"));
        table.put(key, null);
    }

    private static Token.Builder tokenFor(Caller holder, String id) {
        holder.workspaces().forEach(workspace -> SourceKey.checkName("workspaces", workspace));
        holder.groups().forEach(group -> PrincipalNames.check("groups", group));
        return Token.newBuilder()
                .setId(id)
                .setUser(PrincipalNames.check("user", holder.user()))
                .setGroups(holder.groups().stream().map(String::strip).sorted().toList())
                .setWorkspaces(holder.workspaces().stream().sorted().toList())
                .setAdmin(holder.admin())
                .setCreatedAt(Instant.now());
    }

    private Optional<Token> current(String key) {
        return table.get(key)
                .filter(token ->
                        requireNonNullElse(token.getExpiresAt(), Instant.MAX).isAfter(Instant.now()));
    }

    private boolean parentStands(Token token, String secret) {
        String parent = token.getParent();
        return parent == null
                || parent.equals(adminMark(secret))
                || current(parent).isPresent();
    }

    private void forgetOldSessions(String user) {
        List<Map.Entry<String, Token>> newestFirst = table.rows().entrySet().stream()
                .filter(row -> row.getValue().getSession())
                .sorted(Map.Entry.comparingByValue(
                        Comparator.comparing(Token::getCreatedAt).reversed()))
                .toList();
        Stream.concat(
                        newestFirst.stream()
                                .filter(row -> row.getValue().getUser().equals(user))
                                .skip(SESSIONS_EACH),
                        newestFirst.stream()
                                .filter(row -> current(row.getKey()).isEmpty())
                                .limit(SESSIONS_EACH))
                .forEach(row -> table.send(row.getKey(), null));
    }

    private boolean isAdmins(String secret) {
        return MessageDigest.isEqual(keyOf(secret).getBytes(UTF_8), adminKey.getBytes(UTF_8));
    }

    /** Ties a session to today's admin token, without storing anything that guesses at that token could be tried against. */
    private String adminMark(String sessionSecret) {
        return Hashes.ofParts(List.of(adminKey, sessionSecret));
    }

    private static String keyOf(String secret) {
        return HexFormat.of().formatHex(Hashes.sha256().digest(secret.getBytes(UTF_8)));
    }

    private static String randomHex(int bytes) {
        byte[] random = new byte[bytes];
        RANDOM.nextBytes(random);
        return HexFormat.of().formatHex(random);
    }
}
