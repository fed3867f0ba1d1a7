package dev.freshet.query.insights;

import dev.freshet.backbone.config.Section;
import java.time.Duration;

/** Whether searches are logged, and for how long. */
public record InsightSettings(boolean searchLog, Duration retention) {
    public static InsightSettings read(Section insights) {
        return new InsightSettings(
                insights.flag("search-log").orElse(true),
                insights.duration("retention", Duration.ofMinutes(1)).orElse(Duration.ofDays(90)));
    }
}
