package dev.freshet.query.eval;

import dev.freshet.backbone.config.Section;
import dev.freshet.schemas.SourceKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The golden questions that the server itself asks.
 *
 * @param questions read afresh for each run
 * @param gateRebuilds whether a new generation must score as well as the serving one before it takes over
 */
public record EvalSettings(
        Optional<Path> questions,
        String workspace,
        Optional<Path> baseline,
        Optional<Duration> every,
        double tolerance,
        boolean gateRebuilds) {
    public static final int DEFAULT_TOLERANCE_PERCENT = 2;

    public static EvalSettings read(Section eval) {
        EvalSettings settings = new EvalSettings(
                eval.path("questions"),
                SourceKey.checkName("eval.workspace", eval.text("workspace").orElse(SourceKey.DEFAULT_WORKSPACE)),
                eval.path("baseline"),
                eval.duration("every", Duration.ofSeconds(1)),
                eval.integer("tolerance-percent", 0, 100).orElse(DEFAULT_TOLERANCE_PERCENT) / 100.0,
                eval.flag("gate-rebuilds").orElse(true));
        if (settings.every().isPresent() && settings.questions().isEmpty()) {
            throw eval.missing("questions");
        }
        if (settings.every().isPresent() && settings.baseline().isEmpty()) {
            throw eval.invalid(
                    "baseline", "is required with 'every'. Make one with: freshet eval QUESTIONS --save FILE");
        }
        settings.questions().ifPresent(Cases::golden);
        settings.baseline().ifPresent(Report::load);
        return settings;
    }
}
