package dev.freshet.query.search;

import dev.freshet.backbone.config.Section;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How passages are ranked.
 *
 * @param without techniques that are turned off, which is how each one's worth is measured
 */
public record SearchSettings(boolean fuseByRank, Set<Technique> without) {

    public enum Technique {
        DOCUMENT_EVIDENCE,

        IDENTIFIERS,
        RECENCY,
        DIVERSITY,
        INFERRED_FILTERS,
        TYPOS;

        String key() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public static SearchSettings read(Section search) {
        return new SearchSettings(
                search.choice("fusion", List.of("scores", "rrf"))
                        .filter("rrf"::equals)
                        .isPresent(),
                Stream.of(Technique.values())
                        .filter(technique -> !search.flag(technique.key()).orElse(true))
                        .collect(Collectors.toUnmodifiableSet()));
    }

    boolean uses(Technique technique) {
        return !without.contains(technique);
    }
}
