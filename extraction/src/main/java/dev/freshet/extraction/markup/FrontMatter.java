package dev.freshet.extraction.markup;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.extraction.config.Key;
import dev.freshet.extraction.config.PropertyKeys;
import dev.freshet.extraction.config.YamlKeys;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The YAML or TOML block at the top of a Markdown file.
 *
 * @param end where the text starts
 */
record FrontMatter(Key root, int end) {
    private static final int MAX_CHARS = 64 << 10;
    private static final Pattern BLOCK =
            Pattern.compile("(?sd)\n{0,9}(---|\\+\\+\\+)[ \\t]*+\n(.*?\n)(?:\\1|\\.\\.\\.)[ \\t]*+(?:\n|\\z)");
    private static final Set<String> CREATED = Set.of("date", "created", "created_at", "createdat");
    private static final Set<String> UPDATED =
            Set.of("updated", "updated_at", "updatedat", "modified", "lastmod", "last_modified_at", "last_updated");

    /** Empty unless it parses as keys and values: otherwise it is text between two rules, or broken, and stays. */
    static Optional<FrontMatter> of(String text) {
        Matcher block = BLOCK.matcher(text).region(0, Math.min(text.length(), MAX_CHARS));
        if (!block.lookingAt()) {
            return Optional.empty();
        }
        List<Key> roots = block.group(1).equals("---")
                ? YamlKeys.parse(block.group(2))
                : List.of(PropertyKeys.parse(block.group(2)));
        return roots.stream()
                .filter(root -> roots.size() == 1 && !root.children().isEmpty())
                .filter(root ->
                        root.children().stream().noneMatch(key -> key.name().isEmpty()))
                .findFirst()
                .map(root -> new FrontMatter(root, block.end()));
    }

    void describe(Content content) {
        for (Key key : root.children()) {
            String name = key.name().toLowerCase(Locale.ROOT);
            Optional<Instant> time =
                    CREATED.contains(name) || UPDATED.contains(name) ? timeOf(key.value()) : Optional.empty();
            if (name.equals("title") && key.children().isEmpty()) {
                content.title(Inline.oneLine(key.value()));
            } else if (name.equals("author") || name.equals("authors")) {
                content.authors(authorsOf(key));
            } else if (time.isPresent() && CREATED.contains(name)) {
                content.createdAt(time.get());
            } else if (time.isPresent()) {
                content.updatedAt(time.get());
            } else {
                Map<String, List<String>> values = new LinkedHashMap<>();
                flatten(key, key.name(), values);
                values.forEach(content::metadata);
            }
        }
    }

    private static List<String> authorsOf(Key key) {
        Key named = key.child("name").orElse(key);
        return named.children().isEmpty()
                ? Stream.of(named.value().strip())
                        .filter(name -> !name.isEmpty())
                        .toList()
                : named.children().stream()
                        .flatMap(author -> authorsOf(author).stream())
                        .toList();
    }

    private static void flatten(Key key, String path, Map<String, List<String>> values) {
        if (!key.value().isBlank()) {
            values.computeIfAbsent(path, unused -> new ArrayList<>())
                    .add(key.value().strip());
        }
        if (path.length() <= Limits.LABEL_BYTES) {
            for (Key child : key.children()) {
                flatten(child, child.name().isEmpty() ? path : path + "." + child.name(), values);
            }
        }
    }

    /** A date such as 01/02/2024 is not guessed at. It stays as metadata. */
    private static Optional<Instant> timeOf(String text) {
        try {
            return Optional.of(Times.parse("date", text.replaceFirst(" (?=[+-]\\d)", "")));
        } catch (InvalidInputException notIso) {
            return Optional.empty();
        }
    }
}
