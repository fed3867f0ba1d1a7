package dev.freshet.connectors.contract;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Checks calls against an OpenAPI 3.1 description, whose JSON Schema is newer than the other validator's. */
final class OpenApi31 {
    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private static final String JSON_SCHEMA = "/content/application~1json/schema";
    private static final int MOST_ERRORS = 5;

    private final JsonNode description;
    private final Map<JsonNode, Schema> schemas = new ConcurrentHashMap<>();

    OpenApi31(JsonNode description) {
        this.description = description;
        // A part of an allOf that forbids other fields would forbid those of the other parts.
        description.findParents("allOf").forEach(whole -> whole.path("allOf").forEach(this::open));
        // Notion's "partial" objects stand in for any whole one. Left open, they would let a wrong one pass.
        description.at("/components/schemas").forEachEntry((name, schema) -> {
            if (name.matches("partial.*ObjectResponse") && schema.has("properties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        });
    }

    private void open(JsonNode part) {
        ObjectNode schema = (ObjectNode) resolve(part);
        if (schema.path("additionalProperties").isBoolean()) {
            schema.remove("additionalProperties");
        }
        Stream.of("oneOf", "anyOf").forEach(choice -> schema.path(choice).forEach(this::open));
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? description.at(node.path("$ref").asString().substring(1)) : node;
    }

    List<String> violations(String path, FakeService.Call call, FakeService.Answer answer) {
        JsonNode operation = description
                .path("paths")
                .propertyStream()
                .filter(route -> path.matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .min(Comparator.comparing(route -> route.getKey().contains("{")))
                .map(route -> route.getValue().path(call.method().toLowerCase(Locale.ROOT)))
                .orElse(FakeService.JSON.missingNode());
        List<String> faults = new ArrayList<>();
        if (operation.isMissingNode()) {
            faults.add("there is no such operation");
        } else {
            checkParameters(operation, call, faults);
            if (!call.body().isEmpty()) {
                check(operation.at("/requestBody" + JSON_SCHEMA), FakeService.JSON.readTree(call.body()), faults);
            }
            // The descriptions leave out some failures.
            if (answer.status() == 200 || operation.path("responses").has(String.valueOf(answer.status()))) {
                check(
                        operation.at("/responses/" + answer.status() + JSON_SCHEMA),
                        FakeService.JSON.readTree(answer.body()),
                        faults);
            }
        }
        return faults.stream()
                .map(fault -> call.method() + " " + call.path() + ": " + fault)
                .toList();
    }

    private void checkParameters(JsonNode operation, FakeService.Call call, List<String> faults) {
        Set<String> unknown = new TreeSet<>(call.query().keySet());
        for (JsonNode parameter :
                operation.path("parameters").valueStream().map(this::resolve).toList()) {
            String name = parameter.path("name").asString();
            String place = parameter.path("in").asString();
            String value = place.equals("header")
                    ? call.header(name)
                    : call.parameter(name).orElse("");
            unknown.remove(name);
            if (!value.isEmpty()) {
                boolean number = parameter.at("/schema/type").asString("").matches("integer|number");
                check(
                        parameter.path("schema"),
                        number ? FakeService.JSON.readTree(value) : FakeService.JSON.valueToTree(value),
                        faults);
            } else if (!place.equals("path") && parameter.path("required").asBoolean(false)) {
                faults.add(name + " is missing");
            }
        }
        unknown.forEach(name -> faults.add(name + " is not a parameter"));
    }

    private void check(JsonNode schema, JsonNode value, List<String> faults) {
        if (schema.isMissingNode()) {
            faults.add("no body is described");
            return;
        }
        schemas.computeIfAbsent(schema, this::compile).validate(value).stream()
                .limit(MOST_ERRORS)
                .forEach(error -> faults.add(error.toString()));
    }

    private Schema compile(JsonNode schema) {
        ObjectNode whole = (ObjectNode) schema.deepCopy();
        whole.set("$defs", description.at("/components/schemas"));
        return REGISTRY.getSchema(whole.toString().replace("#/components/schemas/", "#/$defs/"));
    }
}
