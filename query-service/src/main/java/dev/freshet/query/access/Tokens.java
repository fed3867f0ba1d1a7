package dev.freshet.query.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.table.Table;
import dev.freshet.query.Refusal;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Token;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Issues, checks and revokes bearer tokens. Only their hashes are kept. Thread-safe. */
public final class Tokens {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Caller ADMIN = new Caller("admin", Set.of(), Set.of(), true);

    /** The only time that the secret is seen. */
    public record Issued(String id, String token) {}

    private final Table<Token> table;
    private final byte[] adminHash;

    public Tokens(Table<Token> table, String adminToken) {
        this.table = table;
        this.adminHash = sha256(adminToken);
    }

    public static String newSecret() {
        return "frs_" + randomHex(24);
    }

    public Caller authenticate(String secret) {
        if (MessageDigest.isEqual(sha256(secret), adminHash)) {
            return ADMIN;
        }
        return table.get(keyOf(secret))
                .filter(token ->
                        requireNonNullElse(token.getExpiresAt(), Instant.MAX).isAfter(Instant.now()))
                .map(token -> new Caller(
                        token.getUser(),
                        Set.copyOf(token.getGroups()),
                        Set.copyOf(token.getWorkspaces()),
                        token.getAdmin()))
                .orElseThrow(
                        () -> new Refusal(Refusal.Reason.UNAUTHENTICATED, "The token is unknown, expired or revoked"));
    }

    public Issued issue(Caller holder, @Nullable Instant expiresAt) {
        holder.workspaces().forEach(workspace -> SourceKey.checkName("workspaces", workspace));
        Names.check("user", holder.user());
        holder.groups().forEach(group -> Names.check("groups", group));
        Issued issued = new Issued(randomHex(8), newSecret());
        table.put(
                keyOf(issued.token()),
                new Token(
                        issued.id(),
                        Names.ofUser(holder.user()),
                        holder.groups().stream().map(String::strip).sorted().toList(),
                        holder.workspaces().stream().sorted().toList(),
                        holder.admin(),
                        Instant.now(),
                        expiresAt));
        return issued;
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

    private static String keyOf(String secret) {
        return HexFormat.of().formatHex(sha256(secret));
    }

    private static byte[] sha256(String secret) {
        return Hashes.sha256().digest(secret.getBytes(UTF_8));
    }

    private static String randomHex(int bytes) {
        byte[] random = new byte[bytes];
        RANDOM.nextBytes(random);
        return HexFormat.of().formatHex(random);
    }
}
