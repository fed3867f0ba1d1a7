package dev.freshet.connectors.web;

import static dev.freshet.connectors.LoopbackServer.reply;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpHandler;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.Hashes;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A site on loopback and the runtime to crawl it with. Links that leave the site lead to a second loopback server. */
abstract class TestSite {
    final SyncRig rig = new SyncRig();
    final LoopbackServer server = new LoopbackServer();
    final LoopbackServer elsewhere = new LoopbackServer();
    final Map<String, HttpHandler> routes = new ConcurrentHashMap<>();
    /** The paths whose bodies were sent. */
    final List<String> downloads = new CopyOnWriteArrayList<>();

    final Map<String, Object> settings =
            new HashMap<>(Map.of("type", "web", "start-urls", url("/docs/"), "delay", "0ms"));
    private final Extractor extractor = TestExtractor.create();

    @TempDir
    Path data;

    @BeforeEach
    void serve() {
        server.answer(exchange -> routes.getOrDefault(exchange.getRequestURI().toString(), status(404))
                .handle(exchange));
    }

    @AfterEach
    void stop() {
        rig.close();
        server.close();
        elsewhere.close();
        extractor.close();
    }

    SyncRig start() {
        return rig.start(settings, data, extractor).settle();
    }

    final String url(String path) {
        return server.url(path).toString();
    }

    void page(String path, String text, String... links) {
        StringBuilder html = new StringBuilder("<html><title>A page</title><nav>");
        for (String link : links) {
            html.append("<a href=\"").append(link).append("\">link</a>");
        }
        file(path, "text/html", (html + "</nav><main><p>" + text + "</p></main>").getBytes(UTF_8));
    }

    void file(String path, String type, byte[] body, String... headers) {
        String etag = '"' + Hashes.of(body) + '"';
        routes.put(path, exchange -> {
            if (etag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
                reply(exchange, 304, new byte[0]);
            } else {
                downloads.add(path);
                exchange.getResponseHeaders().add("ETag", etag);
                exchange.getResponseHeaders().add("Content-Type", type);
                reply(exchange, 200, body, headers);
            }
        });
    }

    void robots(String text) {
        routes.put("/robots.txt", exchange -> reply(exchange, 200, text.getBytes(UTF_8), "Content-Type", "text/plain"));
    }

    static HttpHandler status(int status, String... headers) {
        return exchange -> reply(exchange, status, new byte[0], headers);
    }

    /** The published texts, by path. */
    Map<String, String> pages() {
        Map<String, String> pages = new TreeMap<>();
        rig.texts().forEach((id, text) -> pages.put(id.replace(url(""), ""), text.strip()));
        return pages;
    }

    List<String> requested() {
        return server.requests().stream()
                .map(request -> request.getRequestURI().toString())
                .toList();
    }
}
