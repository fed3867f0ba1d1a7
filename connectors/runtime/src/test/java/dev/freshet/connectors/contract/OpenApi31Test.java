package dev.freshet.connectors.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OpenApi31Test {
    private final OpenApi31 api = new OpenApi31(FakeService.JSON.readTree("""
            {"paths": {"/things/{id}": {"get": {
               "parameters": [{"name": "size", "in": "query", "required": true, "schema": {"type": "integer", "maximum": 9}}],
               "responses": {"200": {"content": {"application/json": {"schema": {"anyOf": [
                 {"$ref": "#/components/schemas/partialThingObjectResponse"}, {"$ref": "#/components/schemas/thing"}]}}}}}}}},
             "components": {"schemas": {
               "partialThingObjectResponse": {"properties": {"id": {"type": "string"}}},
               "thing": {"allOf": [
                 {"properties": {"id": {"type": "string"}}, "additionalProperties": false},
                 {"properties": {"kind": {"const": "thing"}}}]}}}}
            """));

    @Test
    void shouldPassWhatIsDescribedAndNothingElse() {
        assertThat(violations("/things/1", "size", "9", "thing")).isEmpty();
        assertThat(violations("/things/1", "size", "9", "other")).isNotEmpty();
        assertThat(violations("/things/1", "size", "10", "thing")).hasSize(1);
        assertThat(violations("/things/1", "sise", "9", "thing")).hasSize(2);
        assertThat(violations("/others/1", "size", "9", "thing")).hasSize(1);
    }

    private List<String> violations(String path, String parameter, String value, String kind) {
        FakeService.Call call = new FakeService.Call("GET", path, Map.of(parameter, List.of(value)), Map.of(), "");
        return api.violations(path, call, FakeService.Answer.ok(Map.of("id", "1", "kind", kind)));
    }
}
