package dev.freshet.app.settings;

import dev.freshet.backbone.config.Section;
import java.nio.file.Path;
import java.util.Optional;

/** Where a process listens and keeps its files, unless its flags say otherwise. */
public record ServerSettings(String host, Optional<Integer> port, Optional<Path> data) {
    public static ServerSettings read(Section root) {
        Section server = root.section("server");
        return new ServerSettings(
                server.text("host").orElse("127.0.0.1"), server.integer("port", 0, 65_535), server.path("data"));
    }
}
