package dev.freshet.connectors.sync;

import dev.freshet.connectors.Installation;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.SourceKey;
import java.util.List;
import java.util.Map;

/** An installation is told from others by its ledger topic's id, which Kafka draws at random. */
record KafkaInstallation(SourceKey source, Cluster cluster) implements Installation {
    @Override
    public String uniqueId() {
        return Hashes.ofParts(List.of(cluster.layout().idOf(cluster.topics().ledger()), source.toString()));
    }

    @Override
    public String historyTopic() {
        cluster.layout().ensureHistory(historyName());
        return historyName();
    }

    @Override
    public Map<String, Object> clientProperties() {
        return cluster.clients().common();
    }

    void deleteHistory() {
        if (Futures.get(cluster.admin().listTopics().names()).contains(historyName())) {
            Futures.get(cluster.admin().deleteTopics(List.of(historyName())).all());
        }
    }

    private String historyName() {
        return cluster.topics().name("history." + Hashes.of(source.toString()));
    }
}
