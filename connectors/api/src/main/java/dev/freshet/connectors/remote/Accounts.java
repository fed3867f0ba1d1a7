package dev.freshet.connectors.remote;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Maps a service's accounts to people, by e-mail address. The {@code accounts-file} setting names a file of
 * {@code ACCOUNT,EMAIL} lines for addresses that the service hides, and is read again when it changes. Thread-safe.
 */
public final class Accounts {
    private static final String KEY = "accounts-file";
    private static final Pattern LINE =
            Pattern.compile("\"?([^,;\"]+?)\"?\\s*[,;\\t]\\s*\"?([^,;\"\\s]+@[^,;\"\\s]+)\"?");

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

    private synchronized Map<String, String> entries() throws SourceUnavailableException {
        if (file.isEmpty()) {
            return mapped;
        }
        List<String> lines;
        List<Object> now;
        try {
            BasicFileAttributes attributes = Files.readAttributes(file.get(), BasicFileAttributes.class);
            now = List.of(attributes.lastModifiedTime(), attributes.size());
            if (now.equals(stamp)) {
                return mapped;
            }
            lines = Files.readAllLines(file.get());
        } catch (IOException e) {
            throw new SourceUnavailableException("The " + KEY + " " + file.get() + " is missing, or is not UTF-8 text");
        }
        mapped = parse(lines);
        stamp = now;
        return mapped;
    }

    private static Map<String, String> parse(List<String> lines) throws SourceUnavailableException {
        Map<String, String> entries = new HashMap<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).replace("\uFEFF", "").strip();
            Matcher entry = LINE.matcher(line);
            if (line.isEmpty() || line.startsWith("#") || (number == 1 && !line.contains("@"))) {
                continue;
            }
            if (!entry.matches()) {
                throw new SourceUnavailableException("Line " + number + " of the " + KEY + " is not ACCOUNT,EMAIL");
            }
            entries.put(entry.group(1).toLowerCase(Locale.ROOT), entry.group(2));
        }
        return entries;
    }
}
