package dev.freshet.query.alerts;

import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.index.ReadScope;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.insights.InsightReport;
import dev.freshet.query.insights.Insights;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Raises an alert, once a day, for each trouble that it sees twice running, and sends the digest. */
public final class Watchdog implements AutoCloseable {
    private record Trouble(String kind, String subject, String text) {}

    private final Resources loops = new Resources();
    private final Tables tables;
    private final Progress progress;
    private final Readiness readiness;
    private final InsightReport insights;
    private final Alerts alerts;
    private Set<String> seenLast = Set.of();

    public Watchdog(
            AlertSettings settings,
            Tables tables,
            Progress progress,
            Readiness readiness,
            InsightReport insights,
            Alerts alerts) {
        this.tables = tables;
        this.progress = progress;
        this.readiness = readiness;
        this.insights = insights;
        this.alerts = alerts;
        if (settings.webhook().isPresent()) {
            loops.add(new Loop("watchdog", () -> {
                        look();
                        return settings.checkEvery();
                    })
                    .start());
            loops.add(Schedule.every(
                    settings.digestEvery(),
                    "digest",
                    tables.duties(),
                    readiness,
                    () -> sendDigest(settings.digestEvery())));
        }
    }

    private void look() {
        Set<String> seen = new HashSet<>();
        for (Trouble trouble : troubles()) {
            String duty = "alert-" + Hashes.ofParts(List.of(trouble.kind(), trouble.subject()));
            seen.add(duty);
            if (seenLast.contains(duty) && tables.duties().claim(duty, Schedule.startOf(Duration.ofDays(1)))) {
                alerts.raise(trouble.kind(), trouble.text(), Map.of("subject", trouble.subject()));
            }
        }
        seenLast = seen;
    }

    private List<Trouble> troubles() {
        List<Trouble> troubles = new ArrayList<>();
        tables.sources().rows().forEach((key, stored) -> {
            SourceStatus source = Sources.asOfNow(stored);
            if (source.getState() == SourceState.WAITING) {
                troubles.add(new Trouble(
                        "source-behind",
                        key,
                        "The source %s has seen changes up to %s, and waits: %s"
                                .formatted(
                                        key,
                                        Objects.toString(source.getChangesSeenAt(), "no time yet"),
                                        source.getWaitingFor())));
            }
            if (source.getAccountsWithoutAddress() > 0) {
                troubles.add(new Trouble(
                        "accounts-without-address",
                        key,
                        "%d readers of %s find nothing, because their address is hidden. Add them to 'accounts-file': %s"
                                .formatted(
                                        source.getAccountsWithoutAddress(),
                                        key,
                                        String.join(", ", source.getSomeAccountsWithoutAddress()))));
            }
            if (source.getState() == SourceState.FAILING) {
                troubles.add(new Trouble(
                        "source-failing", key, "The source " + key + " is failing: " + source.getLastError()));
            }
        });
        for (Stage stage : progress.stagesOf(tables.catalogs().serving())) {
            progress.obstacle(stage)
                    .ifPresent(cause -> troubles.add(new Trouble(
                            "stage-stuck", stage.name(), "Work is stuck in " + stage.describe() + ": " + cause)));
        }
        if (!readiness.isReady()) {
            troubles.add(new Trouble(
                    "not-ready",
                    "index",
                    "Searches are being refused, because the index is behind or cannot be reached"));
            return troubles;
        }
        for (Insights.Flagged flagged : insights.flagged(ReadScope.EVERYTHING)) {
            String key = flagged.document().key().toString();
            troubles.add(new Trouble(
                    "document-flagged",
                    key,
                    "Only %d of %d votes found %s helpful".formatted(flagged.helpful(), flagged.votes(), key)));
        }
        return troubles;
    }

    private void sendDigest(Duration period) {
        // Today has only begun, so it comes on top of the period's whole days.
        int days = (int) Math.min(InsightReport.MAX_DAYS, period.toDays() + 1);
        Insights report = insights.of(ReadScope.EVERYTHING, days);
        Insights.StaleList stale = insights.stale(ReadScope.EVERYTHING);
        alerts.send("digest", Digest.of(report, stale), Map.of("insights", report, "stale", stale));
    }

    @Override
    public void close() {
        loops.close();
    }
}
