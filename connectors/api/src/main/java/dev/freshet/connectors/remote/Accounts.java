package dev.freshet.connectors.remote;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Maps a service's accounts to people, by e-mail address. The {@code accounts-file} setting names a file of
 * {@code ACCOUNT,EMAIL} lines, or an export of users, for addresses that the service hides, and is read again when it changes. Thread-safe.
 */
public final class Accounts {
    private static final String KEY = "accounts-file";
    /** An account that no reading of groups or items has met for this long reads nothing any more. */
    private static final Duration REMEMBERED = Duration.ofHours(24);

    private record Hidden(String label, Instant met) {}

    private final Map<String, Hidden> hidden = new ConcurrentHashMap<>();
    private final Optional<Path> file;
    private Map<String, String> mapped = Map.of();
    private List<Object> stamp = List.of();

    private Accounts(Optional<Path> file) {
        this.file = file;
    }

    public static Accounts read(Section settings) {
        return new Accounts(settings.path(KEY));
    }

    /**
     * The file's entry for any of the account's names, or else the address that the service shows. An account with
     * neither is nobody.
     *
     * @throws SourceUnavailableException if the file cannot be read, since readers would be wrong without it
     */
    public Optional<String> emailOf(@Nullable String shownAddress, String... names) throws SourceUnavailableException {
        Map<String, String> entries = entries();
        return Stream.of(names)
                .map(name -> entries.get(name.toLowerCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> Optional.ofNullable(shownAddress).filter(address -> address.contains("@")))
                .map(address -> address.strip().toLowerCase(Locale.ROOT));
    }

    /** As {@link #emailOf}, for a person who may read something. One without an address is remembered. */
    public Optional<String> emailOfReader(String displayName, @Nullable String shownAddress, String... names)
            throws SourceUnavailableException {
        Optional<String> email = emailOf(shownAddress, names);
        Stream.of(names).filter(name -> !name.isEmpty()).findFirst().ifPresent(account -> {
            String label = displayName.isEmpty() || displayName.equalsIgnoreCase(account)
                    ? account
                    : displayName + " (" + account + ")";
            hidden.compute(account, (key, old) -> email.isPresent() ? null : new Hidden(label, Instant.now()));
        });
        return email;
    }

    /** The readers who have been met lately, and have no known address. */
    public List<String> withoutAddress() {
        Instant longAgo = Instant.now().minus(REMEMBERED);
        hidden.values().removeIf(account -> account.met().isBefore(longAgo));
        return hidden.values().stream().map(Hidden::label).sorted().toList();
    }

    private synchronized Map<String, String> entries() throws SourceUnavailableException {
        if (file.isEmpty()) {
            return mapped;
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file.get(), BasicFileAttributes.class);
            List<Object> now = List.of(attributes.lastModifiedTime(), attributes.size());
            if (!now.equals(stamp)) {
                mapped = AccountsFile.parse(Files.readAllBytes(file.get()));
                stamp = now;
            }
            return mapped;
        } catch (FileSystemException e) {
            throw new SourceUnavailableException("The " + KEY + " " + file.get() + " is missing, or cannot be read");
        } catch (IOException e) {
            throw new SourceUnavailableException(String.valueOf(e.getMessage()));
        }
    }
}
