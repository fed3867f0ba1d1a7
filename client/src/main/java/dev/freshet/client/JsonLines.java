package dev.freshet.client;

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
public final class JsonLines {
    private JsonLines() {}

    public static List<JsonNode> read(Path file) {
        JsonMapper json = new JsonMapper();
        try (Stream<String> lines = Files.lines(file)) {
            return lines.filter(line -> !line.isBlank()).map(json::readTree).toList();
        } catch (IOException | UncheckedIOException | JacksonException e) {
            throw new CommandFailure("Cannot read " + file + " as JSON lines: " + e);
        }
    }
}
