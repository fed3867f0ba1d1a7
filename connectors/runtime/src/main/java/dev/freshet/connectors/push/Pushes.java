package dev.freshet.connectors.push;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.sync.Publication;
import dev.freshet.kafka.access.AccessListWriter;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.TooLargeException;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Publishes pushed documents. Every method returns only once Kafka has them, and publishes nothing if any is invalid.
 * Thread-safe.
 *
 * <p>A push has no checkpoint to keep in step with, and Kafka's order is the only order that it has. So it needs no
 * transaction, and any number of processes can take pushes.
 */
public final class Pushes {
    /** A bulk push of no more documents than this is a handful of edits, not a backfill. */
    private static final int LIVE_DOCUMENTS = 10;

    private final Cluster cluster;
    private final AccessListWriter accessLists;
    private final Pacer pacer;
    private final Extractor extractor;
    private final Path spoolFolder;
    /** A large document is in memory several times over while it is parsed. */
    private final Semaphore largeBodies = new Semaphore(2, true);

    public Pushes(Cluster cluster, Pacer pacer, Extractor extractor, Path spoolFolder) {
        this.cluster = cluster;
        this.accessLists = new AccessListWriter(cluster);
        this.pacer = pacer;
        this.extractor = extractor;
        this.spoolFolder = spoolFolder;
    }

    public void pushOne(String workspace, InputStream json) throws IOException {
        try (Spool body = Spool.of(json, Limits.JSON_BYTES, spoolFolder);
                Turn unused = new Turn(body.isLarge())) {
            publish(
                    List.of(PushParser.parse(sourceOf(workspace), body.open().readAllBytes(), Instant.now())),
                    Priority.LIVE);
        }
    }

    /** Takes one document a line, and gives their number. It is paced, so it returns late when the pipeline is busy. */
    public int pushMany(String workspace, InputStream ndjson) throws IOException {
        SourceKey source = sourceOf(workspace);
        try (Spool body = Spool.of(ndjson, Limits.BULK_BYTES, spoolFolder)) {
            AtomicInteger count = new AtomicInteger();
            forEachDocument(source, body, publication -> count.incrementAndGet());
            Slices slices = new Slices(count.get() <= LIVE_DOCUMENTS && !body.isLarge());
            forEachDocument(source, body, slices::add);
            slices.flush();
            return count.get();
        }
    }

    /** @throws UnreadableException if the file gives no text */
    public void pushFile(DocumentKey key, Readers readers, UnaryOperator<Content> attributes, InputStream file)
            throws IOException {
        try (Spool body = Spool.of(file, Limits.FILE_BYTES, spoolFolder);
                Turn unused = new Turn(body.isLarge())) {
            Content content = extractor
                    .extract(key.id(), body.open().readAllBytes())
                    .updatedAt(Instant.now())
                    .trimmed();
            publish(
                    List.of(new Publication(attributes.apply(content).toDocument(key, readers), readers)),
                    Priority.LIVE);
        }
    }

    public void delete(String workspace, String id) {
        Futures.get(send(sourceOf(workspace).document(id), null));
    }

    private void forEachDocument(SourceKey source, Spool body, Consumer<Publication> visitor) throws IOException {
        body.forEachLine(Limits.JSON_BYTES, (line, number) -> {
            try (Turn unused = new Turn(line.length > 1 << 20)) {
                visitor.accept(PushParser.parse(source, line, Instant.now()));
            } catch (TooLargeException e) {
                throw new TooLargeException("Nothing was accepted: line " + number + ": " + e.getMessage());
            } catch (InvalidInputException e) {
                throw new InvalidInputException("Nothing was accepted: line " + number + ": " + e.getMessage());
            }
        });
    }

    private void publish(List<Publication> publications, Priority priority) {
        accessLists.publishAround(
                publications.stream().map(Publication::readers).toList(), () -> sendAll(publications, priority));
    }

    private void sendAll(List<Publication> publications, Priority priority) {
        // All are encoded first, so that the producer finds them together and sends one batch.
        publications.stream()
                .map(publication -> Map.entry(publication.key(), publication.encode(priority)))
                .toList()
                .stream()
                .map(encoded -> send(encoded.getKey(), encoded.getValue()))
                .toList()
                .forEach(Futures::get);
    }

    private Future<Long> send(DocumentKey key, byte @Nullable [] value) {
        return cluster.send(cluster.topics().documents(), key.partition(cluster.partitions()), key.toString(), value);
    }

    private static SourceKey sourceOf(String workspace) {
        return new SourceKey(workspace, SourceKey.PUSH);
    }

    private final class Turn implements AutoCloseable {
        private final int permits;

        Turn(boolean large) {
            permits = large ? 1 : 0;
            if (large) {
                largeBodies.acquireUninterruptibly();
            }
        }

        @Override
        public void close() {
            largeBodies.release(permits);
        }
    }

    private final class Slices {
        private final boolean live;
        private final List<Publication> gathered = new ArrayList<>();
        private Slice slice = pacer.newSlice();

        Slices(boolean live) {
            this.live = live;
        }

        void add(Publication publication) {
            gathered.add(publication);
            slice.add(publication.key(), publication.document().getText().length());
            if (slice.isFull()) {
                flush();
            }
        }

        void flush() {
            if (live) {
                publish(gathered, Priority.LIVE);
            } else {
                slice.write(() -> publish(gathered, Priority.BACKFILL));
            }
            gathered.clear();
            slice = pacer.newSlice();
        }
    }
}
