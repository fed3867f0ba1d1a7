package dev.freshet.app.compatibility;

import dev.freshet.app.Client;
import dev.freshet.app.FreshetProcess;
import dev.freshet.milvus.MilvusLite;
import dev.freshet.models.FakeEmbeddingServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** {@code freshet up} in a folder, as a release or as today's code, with a release's plug-in and services on loopback. */
final class Installation implements AutoCloseable {
    static final String CURRENT_CODE = System.getProperty("java.class.path");

    /** Past the retention, Freshet rightly distrusts its index and state, and a recording would expire. */
    private static final String A_CENTURY = "36500d";

    enum Index {
        LUCENE,
        MILVUS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    final FakeEmbeddingServer model = new FakeEmbeddingServer(64);
    final NotesService notes = new NotesService();
    final Map<String, Object> settings = new HashMap<>();

    private final Path folder;
    private MilvusLite milvus;
    private FreshetProcess process;

    Installation(Release release, Path folder) throws IOException {
        this.folder = folder;
        Path plugins = Files.createDirectories(folder.resolve("plugins"));
        Files.copy(release.file("plugin.jar"), plugins.resolve("notes.jar"), StandardCopyOption.REPLACE_EXISTING);
        settings.put("plugins", "plugins");
        settings.put("sources", Map.of("notes", notes.settings()));
        settings.put("embedding", Map.of("provider", "openai", "base-url", model.baseUrl(), "model", "words"));
        settings.put("retention", Map.of("tombstones", A_CENTURY, "erase-after", A_CENTURY));
    }

    /** Returns an admin's client once all is indexed. */
    Client start(String classPath, Index index) throws IOException {
        if (index == Index.MILVUS) {
            milvus = MilvusLite.startIn(Files.createDirectories(folder.resolve("milvus")));
            settings.put("index", Map.of("type", "milvus", "uri", milvus.uri()));
        }
        Files.writeString(folder.resolve("freshet.yaml"), Client.JSON.writeValueAsString(settings));
        int port = FreshetProcess.freePort();
        URI url = URI.create("http://127.0.0.1:" + port);
        Path token = folder.resolve("data/admin-token");
        String storedToken = Files.exists(token) ? Files.readString(token) : null;
        process = new FreshetProcess(classPath, folder, Map.of(), "up", "--data", "data", "--port", "" + port);
        process.awaitReady(new Client(url, "none"));
        Client admin = new Client(url, (storedToken != null ? storedToken : Files.readString(token)).strip());
        admin.awaitIdle();
        return admin;
    }

    /** Stops cleanly, and leaves the files. */
    void stop() {
        process.terminate();
        if (milvus != null) {
            milvus.stop();
        }
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
        if (milvus != null) {
            milvus.close();
        }
        notes.close();
        model.close();
    }
}
