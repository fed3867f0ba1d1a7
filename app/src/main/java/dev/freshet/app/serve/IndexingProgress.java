package dev.freshet.app.serve;

import dev.freshet.app.commands.TimeLeft;
import dev.freshet.app.node.Node;
import dev.freshet.client.Terminal;
import dev.freshet.concurrent.Loop;
import dev.freshet.index.ReadScope;
import dev.freshet.query.operations.Status;
import dev.freshet.query.operations.StatusReport;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Tells the person who ran {@code up} how far indexing has come, and then keeps quiet until there is news. */
final class IndexingProgress implements AutoCloseable {
    private static final Duration LOGGED_EVERY = Duration.ofSeconds(10);

    private final Node node;
    private final PrintWriter out;
    private final boolean rewrites;
    private final TimeLeft timeLeft = new TimeLeft();
    private final Set<String> told = new HashSet<>();
    private final Loop loop;
    private String shown = "";
    private Instant shownAt = Instant.EPOCH;
    private boolean lineIsOpen;

    /** @param rewrites whether the output is a terminal, on which a line can be written over */
    IndexingProgress(Node node, PrintWriter out, boolean rewrites) {
        this.node = node;
        this.out = out;
        this.rewrites = rewrites;
        this.loop = new Loop("progress", this::update).start();
    }

    private Duration update() {
        Status status = node.part(StatusReport.class).of(ReadScope.allOf(SourceKey.DEFAULT_WORKSPACE), true);
        tellOnce(status);
        String counts =
                Terminal.count(status.documents(), "document") + ", " + Terminal.count(status.chunks(), "chunk");
        if (status.idle()) {
            String failures = status.failures() == 0
                    ? ""
                    : " " + Terminal.count(status.failures(), "failure") + "; see: freshet failures";
            show("Up to date: " + counts + "." + failures, true);
            timeLeft.reset();
            return Duration.ofSeconds(8);
        }
        Status.Rebuild rebuild = status.rebuild();
        long pending = rebuild == null ? status.pendingEmbeddings() : rebuild.pendingEmbeddings();
        long chunks = rebuild == null ? status.chunks() : rebuild.chunks();
        String work = rebuild == null
                ? "Indexing: " + counts
                : "Rebuilding: " + chunks + " of " + Terminal.count(status.chunks(), "chunk");
        show(work + timeLeft.describe(chunks, pending, Instant.now()), false);
        // Each look costs some twenty requests to Kafka.
        return Duration.ofSeconds(rewrites ? 1 : 2);
    }

    private void tellOnce(Status status) {
        List<String> news = new ArrayList<>(status.notices());
        status.stages().stream()
                .map(Status.StageStatus::obstacle)
                .filter(Objects::nonNull)
                .forEach(cause -> news.add("Embedding is waiting: " + cause));
        for (SourceStatus source : node.connection().tables().sources().rows().values()) {
            if (source.getState() == SourceState.PAUSED
                    && !node.part(QueryRuntime.class)
                            .configuredSources()
                            .contains(new SourceKey(source.getWorkspace(), source.getName()))) {
                news.add(
                        "Source '%1$s' is paused, and its documents stay. To delete them, run: freshet sources remove %1$s"
                                .formatted(source.getName()));
            } else if (source.getLastError() != null) {
                news.add("Source '" + source.getName() + "' is failing: " + source.getLastError());
            }
        }
        told.retainAll(news);
        news.stream().filter(told::add).forEach(line -> print(Terminal.oneLine(line), true));
    }

    private void show(String line, boolean lasting) {
        boolean due = lasting || rewrites || shownAt.plus(LOGGED_EVERY).isBefore(Instant.now());
        if (due && !line.equals(shown)) {
            print(line, lasting || !rewrites);
            shown = line;
            shownAt = Instant.now();
        }
    }

    private void print(String line, boolean ended) {
        out.print((lineIsOpen ? "\r\u001b[K" : "") + line + (ended ? System.lineSeparator() : ""));
        out.flush();
        lineIsOpen = !ended;
    }

    @Override
    public void close() {
        loop.finish();
        if (lineIsOpen) {
            out.println();
        }
    }
}
