package dev.freshet.broker;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Futures;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.Controller;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A controller and a broker, as {@link KafkaRaftServer} would start them, but with the broker's last registration
 * removed in between.
 *
 * <p>Otherwise a broker that was killed wakes as its old self, starts to finish the transactions that the kill cut
 * short, and is then fenced. Kafka 4.3 takes the leaderless partitions for deleted ones and skips their markers, so the
 * transactions stay open for good, and no consumer gets past them. Removing the registration also spares waiting for
 * its session to end.
 */
final class CombinedServer implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(CombinedServer.class);
    private static final Duration ELECTION_PATIENCE = Duration.ofMinutes(1);

    private final ControllerServer controller;
    private final BrokerServer broker;

    CombinedServer(KafkaConfig config, ServerSocketFactory sockets) {
        Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored = KafkaRaftServer.initializeLogDirs(config, log, "");
        SharedServer shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                Server.initializeMetrics(
                        config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(
                        QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
                List.of(),
                new StandardFaultHandlerFactory(),
                sockets);
        broker = new BrokerServer(shared);
        controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
        controller.startup();
        try {
            unregister(controller.controller(), config.nodeId());
            broker.startup();
        } catch (RuntimeException e) {
            controller.shutdown();
            throw e;
        }
    }

    private static void unregister(Controller controller, int node) {
        ControllerRequestContext request =
                new ControllerRequestContext(new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
        Instant deadline = Instant.now().plus(ELECTION_PATIENCE);
        while (!controller.isActive() && Instant.now().isBefore(deadline)) {
            Threads.pause(Duration.ofMillis(10));
        }
        try {
            Futures.get(controller.unregisterBroker(request, node));
        } catch (BrokerIdNotRegisteredException e) {
            log.debug("This is the broker's first start");
        }
    }

    @Override
    public void close() {
        try {
            broker.shutdown();
        } finally {
            controller.shutdown();
        }
    }
}
