package dev.freshet.query.search;

import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Weighs a passage by the state of its document, whatever the query. */
final class RecencyWeight {
    private static final double ARCHIVED = 0.6;

    /** The most that age can cost: enough to break a near tie, and no more. */
    private static final double AGE = 0.05;

    /** At this age half of that is lost. A document without a date counts as this old. */
    private static final double HALF_DAYS = 180;

    private RecencyWeight() {}

    static Hit weigh(Hit found, Instant now) {
        DocumentInfo info = found.chunk().getInfo();
        Instant updatedAt = info.getUpdatedAt();
        double days = updatedAt == null ? HALF_DAYS : Math.max(0, ChronoUnit.DAYS.between(updatedAt, now));
        return found.times("age", 1 - AGE * days / (days + HALF_DAYS))
                .times("archived", info.getArchived() ? ARCHIVED : 1);
    }
}
