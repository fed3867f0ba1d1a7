package dev.freshet.index.sink;

import static java.util.Objects.requireNonNull;

import dev.freshet.concurrent.Loop;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.Tagger;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Follows a generation's embedded topic and applies it to the generation's index.
 *
 * <p>Its place is the bookmark in the index itself, so a lost or stale index heals by replay. The group's offsets only
 * tell other processes what is searchable, and move after the index has the write. After any failure it starts again
 * from the bookmarks.
 */
public final class IndexSink implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(250);
    /** Soon, since an earlier run may have left deleted text, but not while the process is starting. */
    private static final Duration FIRST_PURGE = Duration.ofMinutes(2);

    /** Each makes every read a little slower, so beyond this many the sink takes no new records. */
    private static final int MOST_PENDING_HEADS = 200;

    private final Cluster cluster;
    private final Stage stage;
    private final SearchIndex index;
    private final String instanceId;
    private final boolean shared;
    private final SinkWriter writer;
    private final SinkRepairs repairs;
    private final Loop loop;
    private final Loop purging;
    private volatile @Nullable Session session;
    private boolean warm;

    /** @param shared whether other sinks write to the same index, and share the partitions with this one */
    public IndexSink(
            Cluster cluster,
            Tables tables,
            Stage stage,
            SearchIndex index,
            Tagger tagger,
            String instanceId,
            boolean shared,
            MeterRegistry meters) {
        this.cluster = cluster;
        this.stage = stage;
        this.index = index;
        this.instanceId = instanceId;
        this.shared = shared;
        this.writer = new SinkWriter(stage, index, tagger, tables.failures(), cluster, meters);
        this.repairs = new SinkRepairs(stage, cluster, tables.redos(), writer);
        this.loop = new Loop(stage.name(), this::step).start();
        this.purging = new Loop(stage.name() + "-purge", this::purge).start();
    }

    /** Until this is true the group's offsets may be those of an index that has since been lost. */
    public boolean hasResumed() {
        Session current = session;
        return current != null && (shared || current.resumed);
    }

    private Duration step() {
        Session current = session;
        try {
            if (current == null) {
                current = new Session();
                session = current;
            }
            current.poll();
            return Duration.ZERO;
        } catch (RuntimeException e) {
            session = null;
            if (current != null) {
                current.consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
            throw e;
        }
    }

    private Duration purge() {
        Duration step = cluster.settings().erasureStep();
        if (!warm) {
            warm = true;
            return Collections.min(List.of(step, FIRST_PURGE));
        }
        if (writer.takeDeletions()) {
            try {
                index.purge();
            } catch (RuntimeException e) {
                writer.noteDeletions();
                throw e;
            }
        }
        return step;
    }

    @Override
    public void close() {
        loop.finish();
        purging.finish();
        Session last = session;
        if (last != null) {
            try {
                last.bookmarks.commit();
            } finally {
                last.consumer.close(CloseOptions.timeout(Duration.ofSeconds(2))
                        .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
            }
        }
    }

    private final class Session implements ConsumerRebalanceListener {
        private final SinkBookmarks bookmarks = new SinkBookmarks(cluster, stage, index);
        private final Consumer<String, byte[]> consumer = cluster.clients().member(stage.group(), instanceId);
        private final Set<TopicPartition> unplaced = new HashSet<>();
        private volatile boolean resumed;
        private SearchIndex.Rewriter rewriter = index.rewriter();
        private boolean rewriting;
        private boolean unreported;

        Session() {
            if (shared) {
                consumer.subscribe(List.of(stage.input()), this);
            } else {
                consumer.assign(cluster.partitionsOf(stage.input()));
                onPartitionsAssigned(consumer.assignment());
            }
        }

        void poll() {
            if (!unplaced.isEmpty()) {
                resume();
            }
            ConsumerRecords<String, byte[]> records = consumer.poll(rewriting ? Duration.ZERO : POLL);
            writer.write(records, bookmarks::isSuperseded);
            bookmarks.advance(records);
            if (unreported || !records.nextOffsets().isEmpty()) {
                unreported = false;
                consumer.commitAsync(bookmarks.offsets(), (offsets, error) -> unreported |= error != null);
            }
            bookmarks.commitIfDue();
            repairs.carryOut(bookmarks.offsets().keySet());
            if (writer.takeHeads() || rewriting) {
                rewrite();
            }
        }

        private void rewrite() {
            Set<Integer> partitions = bookmarks.offsets().keySet().stream()
                    .map(TopicPartition::partition)
                    .collect(Collectors.toSet());
            int left;
            do {
                left = rewriter.step(partitions);
                writer.noteDeletions();
            } while (left > MOST_PENDING_HEADS);
            rewriting = left > 0;
        }

        private void resume() {
            bookmarks.resume(unplaced, writer);
            rewriter = index.rewriter();
            rewriting = true;
            Map<TopicPartition, OffsetAndMetadata> offsets = bookmarks.offsets();
            unplaced.forEach(partition -> consumer.seek(partition, requireNonNull(offsets.get(partition))));
            consumer.commitSync(offsets);
            consumer.resume(unplaced);
            unplaced.clear();
            resumed = true;
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            consumer.pause(partitions);
            unplaced.addAll(partitions);
        }

        /** Commits nothing: the next owner starts from the last bookmark, and applying a change twice does no harm. */
        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            bookmarks.forget(partitions);
            unplaced.removeAll(partitions);
        }
    }
}
