package dev.freshet.query.insights;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.index.ReadScope;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.search.Documents;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Click;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Enquiry;
import dev.freshet.schemas.avro.Feedback;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;

/** Works out the insights from the topics, afresh for each caller. It reads past all readers, so it is for admins only. */
public final class InsightReport {
    public static final int MAX_DAYS = 365;

    private static final Duration VOTING_PERIOD = Duration.ofDays(30);
    private static final int VOTES_TO_FLAG = 5;
    private static final int HELPFUL_PERCENT = 60;
    private static final int LISTED = 50;

    private final Cluster cluster;
    private final SearchLog log;
    private final Votes votes;
    private final Documents documents;

    public InsightReport(Cluster cluster, SearchLog log, Votes votes, Documents documents) {
        this.cluster = cluster;
        this.log = log;
        this.votes = votes;
        this.documents = documents;
    }

    /** @param days counting today, in UTC */
    public Insights of(ReadScope scope, int days) {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        LocalDate first = today.minusDays(days - 1L);
        Instant from = first.atStartOfDay(ZoneOffset.UTC).toInstant();
        Tally tally = tally(scope, from);
        List<Votes.Vote> cast = votes.since(from, workspace -> isShown(workspace, scope));
        long helpful =
                cast.stream().filter(vote -> vote.feedback().getHelpful()).count();
        return new Insights(
                log.isOn(),
                tally.totals(),
                helpful,
                cast.size() - helpful,
                first.datesUntil(today.plusDays(1)).map(tally::on).toList(),
                tally.topQuestions(),
                tally.topUnanswered(),
                flagged(scope, tally),
                cast.stream()
                        .flatMap(vote -> commentOf(vote).stream())
                        .limit(LISTED)
                        .toList());
    }

    /** Reads the whole documents topic, so one call runs at a time. */
    public synchronized Insights.StaleList stale(ReadScope scope) {
        Tally tally = tally(scope, Instant.now().minus(VOTING_PERIOD));
        List<Insights.Stale> stale = new ArrayList<>();
        long total = 0;
        for (int partition = 0; partition < cluster.partitions(); partition++) {
            Map<String, Insights.Stale> latest = new HashMap<>();
            try (KafkaLog topic = new KafkaLog(cluster, cluster.topics().documents())) {
                topic.scan(
                        partition,
                        0,
                        entry -> latest.compute(
                                entry.key(),
                                (key, old) -> documentOf(entry)
                                        .filter(document ->
                                                scope.covers(document.getInfo().getWorkspace()))
                                        .flatMap(document -> Staleness.of(document, LocalDate.now(ZoneOffset.UTC))
                                                .map(reason -> new Insights.Stale(
                                                        Insights.Named.of(document.getInfo()),
                                                        reason,
                                                        tally.citationsOf(key))))
                                        .orElse(null)));
            }
            total += latest.size();
            stale.addAll(mostCited(latest.values()));
        }
        return new Insights.StaleList(total, mostCited(stale));
    }

    public List<Insights.Flagged> flagged(ReadScope scope) {
        return flagged(scope, new Tally());
    }

    private List<Insights.Flagged> flagged(ReadScope scope, Tally tally) {
        Map<String, LongSummaryStatistics> byDocument = new HashMap<>();
        for (Votes.Vote vote :
                votes.since(Instant.now().minus(VOTING_PERIOD), workspace -> isShown(workspace, scope))) {
            vote.feedback()
                    .getDocuments()
                    .forEach(document -> byDocument
                            .computeIfAbsent(document, unused -> new LongSummaryStatistics())
                            .accept(vote.feedback().getHelpful() ? 1 : 0));
        }
        return byDocument.entrySet().stream()
                .filter(voted -> voted.getValue().getCount() >= VOTES_TO_FLAG
                        && voted.getValue().getSum() * 100 < voted.getValue().getCount() * HELPFUL_PERCENT)
                .flatMap(voted -> documents.read(DocumentKey.parse(voted.getKey()), scope).stream()
                        .map(whole -> new Insights.Flagged(
                                Insights.Named.of(whole.info()),
                                voted.getValue().getCount(),
                                voted.getValue().getSum(),
                                tally.citationsOf(voted.getKey()))))
                .sorted(Comparator.comparingLong(Insights.Flagged::citations)
                        .thenComparingLong(Insights.Flagged::votes)
                        .reversed())
                .limit(LISTED)
                .toList();
    }

    private Tally tally(ReadScope scope, Instant from) {
        Tally tally = new Tally();
        log.scan(from, (at, record) -> {
            if (record instanceof Enquiry enquiry && isShown(enquiry.getWorkspace(), scope)) {
                tally.add(at, enquiry);
            } else if (record instanceof Click click && isShown(click.getWorkspace(), scope)) {
                tally.add(at, click);
            }
        });
        return tally;
    }

    private static boolean isShown(String workspace, ReadScope scope) {
        return workspace.equals(Permissions.ALL_WORKSPACES) || scope.covers(workspace);
    }

    private static Optional<Document> documentOf(LogRecord entry) {
        try {
            return Optional.ofNullable(entry.value()).map(Codec.DOCUMENT::decode);
        } catch (UndecodableException listedAsAFailure) {
            return Optional.empty();
        }
    }

    private static List<Insights.Stale> mostCited(Collection<Insights.Stale> stale) {
        return stale.stream()
                .sorted(Comparator.comparingLong(Insights.Stale::citations)
                        .reversed()
                        .thenComparing(one -> requireNonNullElse(one.document().updatedAt(), Instant.MAX)))
                .limit(LISTED)
                .toList();
    }

    private static Optional<Insights.Comment> commentOf(Votes.Vote vote) {
        Feedback said = vote.feedback();
        return said.getComment() == null && said.getSuggestedEdit() == null
                ? Optional.empty()
                : Optional.of(new Insights.Comment(
                        vote.at(),
                        said.getUser(),
                        said.getQuestion(),
                        said.getHelpful(),
                        said.getComment(),
                        said.getSuggestedEdit(),
                        said.getDocuments()));
    }
}
