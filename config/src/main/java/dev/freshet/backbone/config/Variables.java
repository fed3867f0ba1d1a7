package dev.freshet.backbone.config;

import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The environment, as the configuration sees it: {@code ${VAR}} in values, and {@code FRESHET_*} overrides. */
final class Variables {
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\$?)\\{([A-Za-z_]\\w*)(?::-([^}]*))?}");

    private final Map<String, String> environment;
    private final Set<String> asked = new HashSet<>();

    Variables(Map<String, String> environment) {
        this.environment = environment;
    }

    static String nameFor(String path) {
        return "FRESHET_" + path.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    }

    /** An empty variable counts as unset, since that is how Compose and shells pass on a missing one. */
    Optional<String> override(String path) {
        asked.add(nameFor(path));
        return Optional.ofNullable(environment.get(nameFor(path))).filter(value -> !value.isEmpty());
    }

    String expand(String path, String text) {
        return REFERENCE.matcher(text).replaceAll(reference -> Matcher.quoteReplacement(resolve(path, reference)));
    }

    private String resolve(String path, MatchResult reference) {
        if (!reference.group(1).isEmpty()) {
            return reference.group().substring(1);
        }
        String name = reference.group(2);
        asked.add(name);
        String value = environment.get(name);
        String fallback = reference.group(3);
        if (fallback != null && (value == null || value.isEmpty())) {
            return fallback;
        }
        if (value == null) {
            throw new ConfigException("'%s' needs the environment variable %s, which is not set".formatted(path, name));
        }
        return value;
    }

    /** The variable that is the whole of a value, if one is. */
    static @Nullable String soleReference(String text) {
        Matcher reference = REFERENCE.matcher(text);
        return reference.matches() && reference.group(1).isEmpty() ? reference.group(2) : null;
    }

    /** Only names under a known section are judged: other programs set {@code FRESHET_*} variables too. */
    void rejectUnknownUnder(String path) {
        for (String name : environment.keySet()) {
            if (name.startsWith(nameFor(path) + "_") && !asked.contains(name) && !isServiceLink(name)) {
                throw new ConfigException("Unknown setting " + name + Spelling.suggestion(name, asked));
            }
        }
    }

    /** Kubernetes sets these for a service named, say, freshet-kafka. */
    private static boolean isServiceLink(String name) {
        return name.matches(".*_(SERVICE_HOST|SERVICE_PORT(_\\w+)?|PORT|PORT_\\d+_(TCP|UDP)(_\\w+)?)");
    }
}
