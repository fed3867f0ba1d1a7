package dev.freshet.connectors.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class DiscoveryTest {
    private static final JsonNode DOCUMENT = FakeService.JSON.readTree("""
            {"parameters": {"fields": {"type": "string"}},
             "resources": {"files": {"methods": {"get": {
               "httpMethod": "GET", "path": "files/{id}", "response": {"$ref": "File"},
               "parameters": {"size": {"type": "integer", "maximum": "10", "required": true, "location": "query"}}}}}},
             "schemas": {"File": {"type": "object", "properties": {"version": {"type": "string", "format": "int64"}}}}}
            """);

    @Test
    void shouldFindEachWayInWhichACallBreaksItsDescription() {
        Map<String, Object> good = Map.of("version", "1");

        assertThat(check("/files/a", Map.of("size", "10", "fields", "version"), good))
                .isEmpty();
        assertThat(check("/folders/a", Map.of("size", "1"), good)).contains("no such method");
        assertThat(check("/files/a", Map.of(), good)).contains("size is required");
        assertThat(check(
                        "/files/a",
                        Map.of("size", "11", "colour", "red", "fields", "name"),
                        Map.of("version", 1, "kind", "x")))
                .contains("size is unknown or wrong", "colour", "unknown name", "response.version", "response.kind");
    }

    private static String check(String path, Map<String, String> parameters, Object answer) {
        Map<String, List<String>> query = new HashMap<>();
        parameters.forEach((name, value) -> query.put(name, List.of(value)));
        FakeService.Call call = new FakeService.Call("GET", path, query, Map.of(), "");
        return String.join("\n", Discovery.violations(DOCUMENT, path, call, FakeService.Answer.ok(answer)));
    }
}
