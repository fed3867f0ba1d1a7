package dev.freshet.app.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.data.DataFolder;
import dev.freshet.app.data.DiskSpace;
import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.broker.EmbeddedBroker;
import dev.freshet.broker.RestartingBroker;
import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.ClusterSettings;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.springframework.core.NestedExceptionUtils;

/** A process's one connection to Kafka, and what it reads through it. */
public record KafkaConnection(Cluster cluster, Tables tables, Progress progress) {
    private static final int EMBEDDED_PARTITIONS = 2;
    private static final int CLUSTER_PARTITIONS = 6;

    /** Returns once tokens, groups and the catalog are current, so that nothing is ever decided on old ones. */
    public static KafkaConnection connect(Settings settings, DataFolder data, DiskSpace disk, Resources resources) {
        ClusterSettings kafka = settings.cluster();
        if (kafka.isEmbedded()) {
            EmbeddedBroker.Address address = EmbeddedBroker.Address.reserve();
            Duration cleanerInterval = kafka.erasureStep().dividedBy(4);
            resources.add(new RestartingBroker(
                    () -> new EmbeddedBroker(data.folder("kafka"), address, cleanerInterval), disk::isFull));
            kafka = kafka.with(address.clientProperties());
            data.write(
                    "kafka-client.properties",
                    address.clientProperties().entrySet().stream()
                            .map(Object::toString)
                            .sorted()
                            .collect(Collectors.joining("\n")));
        }
        try {
            Cluster cluster = resources.add(
                    Cluster.connect(kafka, settings.cluster().isEmbedded() ? EMBEDDED_PARTITIONS : CLUSTER_PARTITIONS));
            Tables tables = resources.add(new Tables(cluster));
            adoptCatalog(cluster, tables.catalogs(), settings.generationSettings());
            Stream.of(tables.tokens(), tables.groups(), tables.sources()).forEach(table -> table.awaitCurrent());
            return new KafkaConnection(cluster, tables, resources.add(new Progress(cluster, tables)));
        } catch (KafkaException e) {
            Throwable cause = requireNonNullElse(NestedExceptionUtils.getRootCause(e), e);
            throw new ConfigException("Cannot use " + kafka + ": " + cause.getMessage());
        }
    }

    private static void adoptCatalog(Cluster cluster, Catalogs catalogs, GenerationSettings generationSettings) {
        Catalog catalog = catalogs.initialise(Catalog.newBuilder()
                .setRevision(1)
                .setPartitions(cluster.partitions())
                .setGenerations(List.of(generationSettings.toGeneration(1, 1)))
                .setServing(1)
                .setLastId(1)
                .build());
        if (catalog.getPartitions() != cluster.partitions()) {
            throw new ConfigException(
                    "Topic %s has %d partitions, but its keys were placed among %d. The count cannot change"
                            .formatted(cluster.topics().documents(), cluster.partitions(), catalog.getPartitions()));
        }
        catalog.getGenerations().stream()
                .map(Generation::getLineage)
                .distinct()
                .forEach(cluster.layout()::ensureLineage);
        catalogs.update(current -> Catalog.newBuilder(current)
                .setGenerations(current.getGenerations().stream()
                        .map(generationSettings::readdress)
                        .toList())
                .build());
    }
}
