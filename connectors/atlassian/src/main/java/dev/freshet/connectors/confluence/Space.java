package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** A space. Cloud's calls name it by its id, and Data Center's by its key. */
record Space(String id, String key, boolean archived) {
    static Space of(JsonNode space) {
        return new Space(
                text(space, "/id"), text(space, "/key"), text(space, "/status").equalsIgnoreCase("archived"));
    }

    /** A CQL condition. */
    static String anyOf(List<Space> spaces) {
        return spaces.stream()
                .map(space -> '"' + space.key().replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(",", "space in (", ")"));
    }
}
