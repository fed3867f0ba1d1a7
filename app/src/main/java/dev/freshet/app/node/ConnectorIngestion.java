package dev.freshet.app.node;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.data.DiskSpace;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.push.Pushes;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.SourceRequests;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.operations.Ingestion;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceAction;
import dev.freshet.schemas.avro.SourceRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Joins the query service's routes to the connectors. */
record ConnectorIngestion(Pushes pushes, List<SourceDefinition> sources, Cluster cluster, DiskSpace disk)
        implements Ingestion {
    @Override
    public void pushOne(String workspace, InputStream json) throws IOException {
        disk.requireRoom();
        pushes.pushOne(workspace, json);
    }

    @Override
    public int pushMany(String workspace, InputStream ndjson) throws IOException {
        disk.requireRoom();
        return pushes.pushMany(workspace, ndjson);
    }

    @Override
    public void pushFile(Ingestion.File file, InputStream bytes) throws IOException {
        disk.requireRoom();
        try {
            pushes.pushFile(
                    file.key(),
                    file.readers(),
                    content -> content.title(requireNonNullElse(file.title(), content.title()))
                            .url(file.url()),
                    bytes);
        } catch (UnreadableException e) {
            throw new Refusal(Refusal.Reason.UNREADABLE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<Verdict> check(SourceKey source) {
        return SourceChecks.run(find(source)
                        .orElseThrow(() -> new Refusal(
                                Refusal.Reason.NOT_FOUND, "The configuration has no source '" + source.name() + "'")))
                .stream()
                .map(check -> new Verdict(check.what(), check.ok(), check.detail()))
                .toList();
    }

    @Override
    public Optional<String> handshake(SourceKey source, Function<String, Optional<String>> parameters, byte[] body) {
        return webhookOf(source).flatMap(webhook -> webhook.handshake(parameters, body));
    }

    @Override
    public void notify(SourceKey source, Function<String, Optional<String>> headers, byte[] body) {
        // A source that does not exist is answered as a bad signature is, so that strangers learn no names.
        Webhook.News news = webhookOf(source)
                .filter(webhook -> webhook.isAuthentic(headers, body))
                .orElseThrow(() ->
                        new Refusal(Refusal.Reason.UNAUTHENTICATED, "The webhook's signature is missing or wrong"))
                .read(headers, body);
        List<SourceRequest> requests = new ArrayList<>();
        news.itemIds().forEach(id -> requests.add(new SourceRequest(SourceAction.REFETCH, id)));
        news.scan().ifPresent(action -> {
            if (news.parts().isEmpty()) {
                requests.add(new SourceRequest(action, null));
            }
            news.parts().forEach(part -> requests.add(new SourceRequest(action, part)));
        });
        SourceRequests.send(cluster, source, requests);
    }

    private Optional<Webhook> webhookOf(SourceKey source) {
        return find(source).flatMap(definition -> definition.source().webhook());
    }

    private Optional<SourceDefinition> find(SourceKey source) {
        return sources.stream()
                .filter(definition -> definition.key().equals(source))
                .findAny();
    }

    @Override
    public void delete(String workspace, String id) {
        pushes.delete(workspace, id);
    }
}
