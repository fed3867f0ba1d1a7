package dev.freshet.backbone.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a mistyped name was probably meant to be. */
public final class Spelling {
    private Spelling() {}

    public static Optional<String> nearest(String typed, Collection<String> valid) {
        return valid.stream().sorted().min(Comparator.comparingInt(candidate -> distance(typed, candidate)));
    }

    /** A clause to end a message with, or nothing when there is no name to offer. */
    public static String suggestion(String typed, Collection<String> valid) {
        return nearest(typed, valid)
                .map(name -> "; did you mean '" + name + "'?")
                .orElse("");
    }

    static int distance(String a, String b) {
        return LevenshteinDistance.getDefaultInstance().apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
    }
}
