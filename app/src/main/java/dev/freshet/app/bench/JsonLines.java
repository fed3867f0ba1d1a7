package dev.freshet.app.bench;

import dev.freshet.app.client.CommandFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads a file with one JSON object a line. */
final class JsonLines {
    private JsonLines() {}

    static List<JsonNode> read(Path file) {
        JsonMapper json = new JsonMapper();
        try (Stream<String> lines = Files.lines(file)) {
            return lines.filter(line -> !line.isBlank()).map(json::readTree).toList();
        } catch (IOException | UncheckedIOException | JacksonException e) {
            throw new CommandFailure("Cannot read " + file + " as JSON lines: " + e);
        }
    }
}
