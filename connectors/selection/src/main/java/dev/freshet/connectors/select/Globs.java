package dev.freshet.connectors.select;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.jspecify.annotations.Nullable;

/** Patterns written as in .gitignore, with {@code {a,b}} choices, that match in any letter case. Thread-safe. */
final class Globs {
    private static final Pattern CHOICE = Pattern.compile("(?<!\\\\)\\{([^{}]*,[^{}]*)}");
    private static final int MOST_PATTERNS = 1000;

    private final List<String> patterns = new ArrayList<>();
    private final IgnoreNode rules;

    /** @throws IllegalArgumentException whose message completes a sentence about the setting */
    Globs(List<String> written) {
        boolean exceptions = written.stream().anyMatch(pattern -> pattern.startsWith("!"));
        for (String pattern : written) {
            String plain = lower(pattern).replaceFirst("^(!?)\\./", "$1/");
            // All that is in a folder is as good as the folder, which then need not be walked.
            expand(exceptions ? plain : plain.replaceFirst("^/?(.+)/\\*\\*$", "/$1/"), pattern);
        }
        rules = new IgnoreNode(patterns.stream().map(FastIgnoreRule::new).toList());
    }

    static Globs of(String... spaceSeparated) {
        return new Globs(List.of(String.join(" ", spaceSeparated).split(" ", -1)));
    }

    private void expand(String pattern, String written) {
        Matcher choice = CHOICE.matcher(pattern);
        if (choice.find()) {
            for (String option : choice.group(1).split(",", -1)) {
                expand(pattern.substring(0, choice.start()) + option + pattern.substring(choice.end()), written);
            }
        } else if (new FastIgnoreRule(pattern).isEmpty()) {
            throw new IllegalArgumentException("holds '" + written + "', which is not a pattern");
        } else if (patterns.size() == MOST_PATTERNS) {
            throw new IllegalArgumentException("makes more than " + MOST_PATTERNS + " patterns");
        } else {
            patterns.add(pattern);
        }
    }

    List<String> patterns() {
        return List.copyOf(patterns);
    }

    boolean isEmpty() {
        return patterns.isEmpty();
    }

    boolean matches(String path, boolean folder) {
        return Boolean.TRUE.equals(verdict(path, folder));
    }

    /** Whether a file matches or, if no pattern speaks of it, the nearest folder around it does. */
    boolean covers(String file) {
        Boolean verdict = verdict(file, false);
        for (int end = file.lastIndexOf('/'); verdict == null && end > 0; end = file.lastIndexOf('/', end - 1)) {
            verdict = verdict(file.substring(0, end), true);
        }
        return Boolean.TRUE.equals(verdict);
    }

    /** False only if no file in the folder can be covered. */
    boolean mayCoverIn(String folder) {
        String[] names = lower(folder).split("/", -1);
        return patterns.stream().anyMatch(pattern -> !pattern.startsWith("!") && mayLeadInto(pattern, names));
    }

    private static boolean mayLeadInto(String pattern, String[] names) {
        if (!pattern.replaceFirst("/$", "").contains("/")) {
            return true;
        }
        List<String> steps = Stream.of(pattern.split("/", -1))
                .filter(step -> !step.isEmpty())
                .toList();
        for (int i = 0;
                i < Math.min(steps.size(), names.length) && !steps.get(i).equals("**");
                i++) {
            if (!new FastIgnoreRule("/" + steps.get(i)).isMatch(names[i], true)) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Boolean verdict(String path, boolean folder) {
        return rules.checkIgnored(lower(path), folder);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
