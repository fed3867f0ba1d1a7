package dev.freshet.query.browse;

import static java.util.Objects.requireNonNull;

import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The documents that changed last. Thread-safe. */
public final class RecentChanges {
    public static final int MAX_LIMIT = 50;

    private static final int LISTED = 500;

    private final Readiness readiness;

    public RecentChanges(Readiness readiness) {
        this.readiness = readiness;
    }

    /** Newest first. An index lists in no order, so the window is halved until all that is in it can be listed. */
    public List<DocumentInfo> since(Instant earliest, ReadScope scope, int limit) {
        return readiness.read(serving -> {
            SearchIndex index = serving.index();
            Instant from = earliest;
            Instant tooLate = Instant.now();
            long count = index.count(after(from, scope)).documents();
            while (count > LISTED && Duration.between(from, tooLate).toMillis() > 1) {
                Instant middle = from.plus(Duration.between(from, tooLate).dividedBy(2));
                long later = index.count(after(middle, scope)).documents();
                if (later < limit) {
                    tooLate = middle;
                } else {
                    from = middle;
                    count = later;
                }
            }
            // Hundreds may share one moment, and must not crowd out the few that came after it.
            List<DocumentInfo> newest = count > LISTED ? index.list(after(tooLate, scope), LISTED) : List.of();
            return Stream.concat(newest.stream(), index.list(after(from, scope), LISTED).stream())
                    .distinct()
                    .sorted(Comparator.comparing((DocumentInfo info) -> requireNonNull(info.getUpdatedAt()))
                            .reversed())
                    .limit(limit)
                    .toList();
        });
    }

    private static ReadScope after(Instant from, ReadScope scope) {
        return scope.narrowed(filters -> filters.withDates(from, null));
    }
}
