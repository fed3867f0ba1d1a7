package dev.freshet.backbone.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One mapping of the configuration. Asking for a key declares it, so once every feature has read its settings,
 * {@link #rejectUnknownKeys} knows which keys are valid. Every problem is a {@link ConfigException} that names the
 * key. Not thread-safe: read settings at start-up, and keep the values.
 */
public final class Section {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h|d)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms", ChronoUnit.MILLIS,
            "s", ChronoUnit.SECONDS,
            "m", ChronoUnit.MINUTES,
            "h", ChronoUnit.HOURS,
            "d", ChronoUnit.DAYS);

    private final String path;
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
    private final Variables variables;
    private final Optional<Path> file;
    private final Set<String> asked = new TreeSet<>();
    private final Map<String, Section> children = new LinkedHashMap<>();

    private Section(String path, Map<?, ?> values, Variables variables, Optional<Path> file) {
        this.path = path;
        this.variables = variables;
        this.file = file;
        values.forEach((key, value) -> this.values.put(String.valueOf(key), value));
    }

    public static Section load(Path file, Map<String, String> environment) {
        return new Section("", YamlFile.read(file), new Variables(environment), Optional.of(file.toAbsolutePath()));
    }

    public static Section of(Map<String, ?> values, Map<String, String> environment) {
        return new Section("", values, new Variables(environment), Optional.empty());
    }

    /** The configuration file, if there is one. */
    public Optional<Path> file() {
        return file;
    }

    /** A nested mapping, which is empty when the key is absent. */
    public Section section(String key) {
        asked.add(key);
        Object value = requireNonNullElse(values.get(key), Map.of());
        if (!(value instanceof Map<?, ?> mapping)) {
            throw invalid(key, "must hold keys and values");
        }
        return children.computeIfAbsent(key, unused -> new Section(pathOf(key), mapping, variables, file));
    }

    /** The keys in the file, for a mapping whose keys are names of the user's choosing. */
    public List<String> keys() {
        return List.copyOf(values.keySet());
    }

    public Optional<String> text(String key) {
        asked.add(key);
        return variables
                .override(pathOf(key))
                .or(() -> Optional.ofNullable(values.get(key)).map(value -> scalar(key, value)))
                .filter(value -> !value.isEmpty());
    }

    public String required(String key) {
        return text(key).orElseThrow(() -> missing(key));
    }

    /** A list, or one value. In a variable, values are separated by commas. */
    public Optional<List<String>> list(String key) {
        asked.add(key);
        Optional<String> override = variables.override(pathOf(key));
        if (override.isPresent()) {
            return override.map(text -> List.of(text.strip().split("\\s*,\\s*", -1)));
        }
        if (values.get(key) instanceof List<?> items) {
            return Optional.of(items.stream().map(item -> scalar(key, item)).toList());
        }
        return text(key).map(List::of);
    }

    public Optional<String> choice(String key, Collection<String> options) {
        Optional<String> value = text(key);
        if (value.isPresent() && !options.contains(value.get())) {
            throw invalid(
                    key,
                    "is '%s', which is not one of %s%s"
                            .formatted(value.get(), new TreeSet<>(options), Spelling.suggestion(value.get(), options)));
        }
        return value;
    }

    public Optional<Boolean> flag(String key) {
        return choice(key, List.of("true", "false")).map(Boolean::parseBoolean);
    }

    public Optional<Integer> integer(String key, int min, int max) {
        return text(key).map(text -> {
            if (!text.matches("-?\\d{1,10}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
                throw invalid(key, "is '%s'; it must be a whole number from %d to %d".formatted(text, min, max));
            }
            return Integer.parseInt(text);
        });
    }

    public Optional<Duration> duration(String key, Duration min) {
        return text(key).map(text -> {
            Matcher parts = DURATION.matcher(text);
            if (!parts.matches()) {
                throw invalid(key, "is '" + text + "'; it must be a time such as 500ms, 30s, 5m, 2h or 7d");
            }
            Duration value = Duration.of(Long.parseLong(parts.group(1)), requireNonNull(UNITS.get(parts.group(2))));
            if (value.compareTo(min) < 0) {
                throw invalid(key, "is '%s'; it must be at least %dms".formatted(text, min.toMillis()));
            }
            return value;
        });
    }

    /** A relative path starts at the configuration file's folder. */
    public Optional<Path> path(String key) {
        Path folder = file.map(Path::getParent).orElse(Path.of("").toAbsolutePath());
        try {
            return text(key).map(text -> folder.resolve(text).normalize());
        } catch (InvalidPathException e) {
            throw invalid(key, "is not a path: " + e.getReason());
        }
    }

    /** An http or https address. It may not hold credentials, because addresses are stored and shown. */
    public Optional<URI> url(String key) {
        return text(key).map(text -> {
            if (!text.matches("(?i)https?://[^/?#@\\s]+(/\\S*)?")) {
                throw invalid(key, "must be an http:// or https:// address, without a user name or password");
            }
            try {
                return new URI(text);
            } catch (URISyntaxException e) {
                throw invalid(key, "is not an address: " + e.getReason());
            }
        });
    }

    public Optional<Secret> secret(String key) {
        String variable = variables.override(pathOf(key)).isPresent()
                ? Variables.nameFor(pathOf(key))
                : Variables.soleReference(String.valueOf(values.get(key)));
        return text(key).map(value -> new Secret(value, variable));
    }

    /** Those of some dotted property names that are set, whether written with dots or with hyphens. */
    public Map<String, String> properties(Collection<String> names) {
        Map<String, String> properties = new TreeMap<>();
        for (String name : names) {
            String key = values.containsKey(name) ? name : name.replace('.', '-');
            asked.add(name);
            list(key).ifPresent(items -> properties.put(name, text(key, items)));
        }
        return properties;
    }

    private String text(String key, List<String> items) {
        return variables.override(pathOf(key)).orElse(String.join(",", items));
    }

    /** Checks this section and all below it. */
    public void rejectUnknownKeys() {
        for (String key : values.keySet()) {
            if (!asked.contains(key)) {
                throw unknown(key, asked);
            }
        }
        children.values().forEach(Section::rejectUnknownKeys);
        if (!path.isEmpty()) {
            variables.rejectUnknownUnder(path);
        }
    }

    /** Every key asked for so far, here and below, by its whole path. */
    public SortedSet<String> declaredKeys() {
        SortedSet<String> keys = new TreeSet<>();
        asked.stream().filter(key -> !children.containsKey(key)).forEach(key -> keys.add(pathOf(key)));
        children.values().forEach(child -> keys.addAll(child.declaredKeys()));
        return keys;
    }

    public ConfigException invalid(String key, String problem) {
        return new ConfigException("'" + pathOf(key) + "' " + problem);
    }

    /** A required key that is absent has often only been mistyped. */
    public ConfigException missing(String key) {
        return values.keySet().stream()
                .filter(other -> !asked.contains(other) && Spelling.distance(other, key) <= 2)
                .findFirst()
                .map(typo -> unknown(typo, List.of(key)))
                .orElseGet(() -> invalid(key, "is required"));
    }

    private ConfigException unknown(String key, Collection<String> valid) {
        List<String> paths = valid.stream().map(this::pathOf).toList();
        return new ConfigException("Unknown setting '" + pathOf(key) + "'" + Spelling.suggestion(pathOf(key), paths));
    }

    private String scalar(String key, @Nullable Object value) {
        if (value == null || value instanceof Map || value instanceof List) {
            throw invalid(key, "must be a single value");
        }
        return variables.expand(pathOf(key), value.toString());
    }

    private String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }
}
