package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.data.DataFolder;
import dev.freshet.app.data.DiskSpace;
import dev.freshet.app.maintenance.GenerationCleaner;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.concurrent.Resources;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.push.Pushes;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SourceSupervisor;
import dev.freshet.extraction.ExtractionSettings;
import dev.freshet.extraction.FileExtractor;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.stream.StreamStage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.operations.Ingestion;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.search.Reranking;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** A running process with some or all of the roles. */
public final class Node implements AutoCloseable {
    private final Resources resources = new Resources();
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Launch launch;
    private final DataFolder data;
    private final DiskSpace disk;
    private final KafkaConnection connection;
    private final String adminToken;
    private final WebServer web;

    /** Takes over the data folder. If it cannot start, it throws having closed all that it opened. */
    public Node(Launch launch, DataFolder data) {
        this.launch = launch;
        this.data = resources.add(data);
        try {
            Extractor extractor = resources.add(new FileExtractor(ExtractionSettings.read(launch.configuration())));
            Settings settings = Settings.read(launch.configuration(), launch.environment(), data.root(), extractor);
            check(settings);
            disk = resources.add(new DiskSpace(data));
            adminToken = settings.adminToken().orElseGet(data::adminToken);
            connection = KafkaConnection.connect(settings, data, disk, resources);
            web = resources.add(startRoles(settings, extractor));
            if (has(Role.QUERY)) {
                data.announce(web.url());
            }
        } catch (RuntimeException | Error e) {
            resources.close();
            throw e;
        }
    }

    private void check(Settings settings) {
        launch.configuration().rejectUnknownKeys();
        if (settings.cluster().isEmbedded() && !launch.ownBroker()) {
            throw new ConfigException(
                    "'kafka.bootstrap-servers' is required to run roles apart. For one machine, use: freshet up");
        }
        FolderArguments.checkExist(launch.folders(), data.root());
        WebServer.checkFree(launch.address());
        settings.generationSettings().prepareModel(has(Role.EMBEDDER) || has(Role.QUERY));
    }

    private WebServer startRoles(Settings settings, Extractor extractor) {
        Cluster cluster = connection.cluster();
        Tables tables = connection.tables();
        if (Indexes.isLocal(tables.catalogs().serving()) && has(Role.SINK) != has(Role.QUERY)) {
            throw new ConfigException(
                    "The embedded Lucene index lives in one process: run 'sink' and 'query' together, or use Milvus");
        }
        Pacer pacer = Pacer.ofDocuments(cluster, tables.catalogs(), connection.progress(), disk::requireRoom);
        List<SourceDefinition> sources = FolderArguments.add(
                launch.folders(), settings.sources(), tables.sources().rows().values(), data.root(), extractor);

        Indexes indexes =
                resources.add(new Indexes(settings.generationSettings(), cluster.topics(), data.folder("index")));
        Models models = resources.add(new Models(settings.generationSettings(), tables.catalogs()));
        StreamStage.Host host = new StreamStage.Host(
                data.instanceId(), data.folder("state"), settings.threads(), settings.standbyReplicas());
        Stages stages = resources.add(new Stages(
                launch.roles(),
                connection,
                new StageFactory(connection, host, indexes, models, disk, meters),
                indexes));
        if (has(Role.SINK)) {
            resources.add(new GenerationCleaner(connection, indexes::drop, stages::isRunning));
            resources.add(new Sweeper(cluster, tables.catalogs()));
        }
        Optional<SourceSupervisor> supervisor = has(Role.CONNECTORS)
                ? Optional.of(resources.add(new SourceSupervisor(cluster, tables, pacer, sources, data.instanceId())))
                : Optional.empty();

        WebServer.Builder server = new WebServer.Builder(launch.address(), meters)
                .bean(new Tokens(tables.tokens(), adminToken))
                .bean(settings.query().signIn());
        if (!has(Role.QUERY)) {
            return server.readiness(stages::confirmRunning).start();
        }
        Reranking reranking = resources.add(Reranking.open(settings.models().rerank()));
        QueryRuntime runtime = new NodeRuntime(
                connection,
                settings.generationSettings(),
                sources,
                supervisor,
                stages,
                indexes,
                models,
                reranking.notices(),
                disk);
        Ingestion ingestion = new ConnectorIngestion(
                new Pushes(cluster, pacer, extractor, data.folder("tmp")), sources, cluster, disk);
        return new QueryRole(connection, settings, runtime, reranking, ingestion, meters)
                .addTo(server, resources)
                .start();
    }

    private boolean has(Role role) {
        return launch.roles().contains(role);
    }

    public URI url() {
        return web.url();
    }

    public String adminToken() {
        return adminToken;
    }

    public KafkaConnection connection() {
        return connection;
    }

    /** One of the query service's parts. */
    public <T> T part(Class<T> type) {
        return web.bean(type);
    }

    @Override
    public void close() {
        resources.close();
    }
}
