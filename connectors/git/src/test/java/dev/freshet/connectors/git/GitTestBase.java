package dev.freshet.connectors.git;

import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SyncRig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A repository, a server for it, and the runtime to read it with. */
abstract class GitTestBase {
    final SyncRig rig = new SyncRig();
    final Extractor extractor = TestExtractor.create();
    final LoopbackServer server = new LoopbackServer();
    final Map<String, Object> settings =
            new HashMap<>(Map.of("type", "git", "poll-interval", "1h", "list-interval", "1h"));
    TestRepository origin;

    @TempDir
    Path temporary;

    @BeforeEach
    void makeRepository() throws IOException {
        origin = TestRepository.create(temporary.resolve("runbooks"));
        server.answer(origin::serve);
        settings.put("url", server.url("/ops/runbooks.git").toString());
    }

    @AfterEach
    void stop() {
        rig.close();
        server.close();
        extractor.close();
    }

    SyncRig start() {
        return rig.start(settings, temporary.resolve("data"), extractor).settle();
    }

    /** The texts of the published Markdown files, by id. */
    Map<String, String> files() {
        Map<String, String> texts = new HashMap<>(rig.texts());
        texts.keySet().removeIf(id -> !id.endsWith(".md"));
        return texts;
    }
}
