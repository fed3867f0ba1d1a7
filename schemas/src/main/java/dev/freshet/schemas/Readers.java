package dev.freshet.schemas;

import dev.freshet.schemas.avro.AccessList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who may read a document: all of these conditions, each met by any of its principals. A principal is
 * {@code everyone}, {@code user:EMAIL}, {@code group:NAME} or {@code domain:DOMAIN}.
 *
 * <p>The form is canonical, so the same readers always have the same {@link #id}.
 */
public final class Readers {
    /** Any member of the document's workspace. */
    public static final String EVERYONE = "everyone";

    private static final String USER = "user:";
    private static final String GROUP = "group:";
    private static final String DOMAIN = "domain:";

    private final List<List<String>> conditions;
    private final String id;

    private Readers(Stream<List<String>> conditions) {
        SortedMap<String, List<String>> byHash = new TreeMap<>();
        conditions.forEach(condition -> byHash.put(Hashes.ofParts(condition), condition));
        this.conditions = List.copyOf(byHash.values());
        this.id = Hashes.ofParts(List.copyOf(byHash.keySet()));
    }

    public static Readers everyone() {
        return anyOf(List.of(EVERYONE));
    }

    public static Readers nobody() {
        return anyOf(List.of());
    }

    /** @throws InvalidInputException for a principal of an unknown form */
    public static Readers anyOf(Collection<String> principals) {
        if (principals.size() > Limits.READERS) {
            throw new InvalidInputException(
                    "'readers' has %d entries; the limit is %d".formatted(principals.size(), Limits.READERS));
        }
        return new Readers(Stream.of(
                principals.stream().map(Readers::canonical).distinct().sorted().toList()));
    }

    /** Those who are among these readers and among the others too, as for a page under a restricted parent. */
    public Readers and(Readers others) {
        return new Readers(Stream.concat(conditions.stream(), others.conditions.stream()));
    }

    public static String user(String email) {
        return USER + email.strip().toLowerCase(Locale.ROOT);
    }

    public static String group(String name) {
        return GROUP + name.strip();
    }

    /** Everyone whose e-mail address is at exactly this domain, and not at one below it. */
    public static String domain(String name) {
        return DOMAIN + name.strip().toLowerCase(Locale.ROOT);
    }

    private static String canonical(String principal) {
        Limits.checkLength("readers", principal, Limits.LABEL_BYTES);
        if (principal.equals(EVERYONE)) {
            return principal;
        }
        String name = principal.substring(principal.indexOf(':') + 1);
        if (!name.isBlank() && principal.startsWith(USER)) {
            return user(name);
        }
        if (!name.isBlank() && principal.startsWith(GROUP)) {
            return group(name);
        }
        if (!name.isBlank() && !name.contains("@") && principal.startsWith(DOMAIN)) {
            return domain(name);
        }
        throw new InvalidInputException(
                "'readers' has the unknown form '%s'; use everyone, user:EMAIL, group:NAME or domain:DOMAIN"
                        .formatted(principal));
    }

    /** What a chunk carries in place of the list. */
    public String id() {
        return id;
    }

    public AccessList toRecord() {
        return new AccessList(conditions);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Readers readers && id.equals(readers.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return conditions.toString();
    }
}
