package dev.freshet.app;

import dev.freshet.app.data.DataFolder;
import dev.freshet.app.node.Launch;
import dev.freshet.app.node.Node;
import dev.freshet.app.node.Role;
import dev.freshet.app.serve.Logging;
import dev.freshet.backbone.config.Section;
import dev.freshet.index.SearchIndex;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.models.FakeEmbeddingServer;
import dev.freshet.models.chat.FakeChatServer;
import dev.freshet.query.runtime.QueryRuntime;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One installation, run inside the test's JVM on a real broker, with a loopback server for its embedding model. */
final class TestFreshet implements AutoCloseable {
    final FakeEmbeddingServer model = new FakeEmbeddingServer(64);
    final Map<String, Object> settings = new HashMap<>();
    final Map<String, String> environment = new HashMap<>();
    final Path data;

    private Node node;

    static {
        Logging.toConsole();
    }

    TestFreshet(Path folder) {
        data = folder.resolve("data");
        settings.put("kafka", TestKafka.newInstallation());
        settings.put("embedding", embedding(model, "first"));
    }

    static Map<String, Object> embedding(FakeEmbeddingServer server, String name) {
        return new HashMap<>(
                Map.of("provider", "openai", "base-url", server.baseUrl(), "model", name, "concurrency", "1"));
    }

    TestFreshet withChat(FakeChatServer chat) {
        settings.put("chat", Map.of("provider", "openai", "base-url", chat.baseUrl(), "model", "any"));
        return this;
    }

    <T> T part(Class<T> type) {
        return node.part(type);
    }

    /** Starts or restarts it, and returns an admin's client as soon as it is ready. */
    Client start(Path... folders) {
        return start(EnumSet.allOf(Role.class), folders);
    }

    Client start(Set<Role> roles, Path... folders) {
        Client admin = launch(roles, folders);
        Client.eventually().until(admin::isReady);
        return admin;
    }

    Client launch(Set<Role> roles, Path... folders) {
        stop();
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        node = new Node(
                new Launch(roles, List.of(folders), Section.of(settings, environment), environment, address, true),
                DataFolder.open(data));
        return new Client(node.url(), node.adminToken());
    }

    void stop() {
        if (node != null) {
            node.close();
            node = null;
        }
    }

    Cluster cluster() {
        return node.connection().cluster();
    }

    SearchIndex indexOfServing() {
        return node.part(QueryRuntime.class)
                .open(node.connection().tables().catalogs().serving())
                .orElseThrow()
                .index();
    }

    /** Writes to a topic behind the pipeline's back. */
    void write(String topic, int partition, String key, byte[] value) {
        Futures.get(cluster().send(topic, partition, key, value));
    }

    /** Every record that a topic still holds, tombstones too. */
    List<LogRecord> read(String topic) {
        List<LogRecord> entries = new ArrayList<>();
        try (KafkaLog log = new KafkaLog(cluster(), topic)) {
            IntStream.range(0, cluster().partitions()).forEach(partition -> log.scan(partition, 0, entries::add));
        }
        return entries;
    }

    /** Runs a client command against it. */
    Ran command(String... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        String[] all = Stream.concat(Stream.of(arguments), Stream.of("--data", data.toString()))
                .toArray(String[]::new);
        int exit = Freshet.commandLine().setOut(writer).setErr(writer).execute(all);
        return new Ran(exit, output.toString());
    }

    record Ran(int exit, String output) {}

    @Override
    public void close() {
        model.release();
        stop();
        model.close();
    }
}
