package dev.freshet.connectors.contract;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Checks one call against a Google discovery document, which is not OpenAPI. Unknown fields are violations. */
final class Discovery {
    private final JsonNode document;
    private final List<String> violations = new ArrayList<>();

    private Discovery(JsonNode document) {
        this.document = document;
    }

    static List<String> violations(JsonNode document, String path, FakeService.Call call, FakeService.Answer answer) {
        Discovery check = new Discovery(document);
        document.path("resources")
                .valueStream()
                .flatMap(resource -> resource.path("methods").valueStream())
                .filter(method -> method.path("httpMethod").asString().equals(call.method()))
                .filter(method ->
                        path.matches("/" + method.path("path").asString().replaceAll("\\{\\w+}", "[^/]+")))
                .findAny()
                .ifPresentOrElse(
                        method -> check.call(method, call, answer), () -> check.violations.add("no such method"));
        return check.violations.stream()
                .map(violation -> call.method() + " " + call.path() + ": " + violation)
                .toList();
    }

    private void call(JsonNode method, FakeService.Call call, FakeService.Answer answer) {
        JsonNode own = method.path("parameters");
        call.query().forEach((name, values) -> {
            JsonNode schema =
                    own.has(name) ? own.path(name) : document.path("parameters").path(name);
            require(
                    values.size() == 1 && isValid(values.get(0), schema),
                    "the parameter " + name + " is unknown or wrong");
        });
        own.forEachEntry((name, schema) -> require(
                !schema.path("required").asBoolean(false)
                        || schema.path("location").asString().equals("path")
                        || call.parameter(name).isPresent(),
                "the parameter " + name + " is required"));
        if (!call.body().isEmpty()) {
            value("request", FakeService.JSON.readTree(call.body()), method.path("request"));
        }
        mask(FieldMask.of(call), method.path("response"));
        if (answer.status() == 200 && answer.isJson()) {
            value("response", FakeService.JSON.readTree(answer.body()), method.path("response"));
        }
    }

    private static boolean isValid(String text, JsonNode schema) {
        return !schema.path("deprecated").asBoolean(false)
                && switch (schema.path("type").asString("")) {
                    case "boolean" -> text.matches("true|false");
                    case "integer" ->
                        text.matches("\\d{1,9}")
                                && Long.parseLong(text)
                                        <= schema.path("maximum").asLong(Long.MAX_VALUE);
                    case "string" -> isValidString(text, schema);
                    default -> false;
                };
    }

    private static boolean isValidString(String text, JsonNode schema) {
        return (!schema.has("enum")
                        || schema.path("enum")
                                .valueStream()
                                .anyMatch(option -> option.asString().equals(text)))
                && switch (schema.path("format").asString("")) {
                    case "int64" -> text.matches("-?\\d+");
                    case "date-time" -> text.matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?Z");
                    default -> true;
                };
    }

    private void mask(FieldMask mask, JsonNode reference) {
        JsonNode properties = resolve(reference.has("items") ? reference.path("items") : reference)
                .path("properties");
        mask.fields().forEach((name, inner) -> {
            require(properties.has(name), "'fields' names the unknown " + name);
            mask(inner, properties.path(name));
        });
    }

    private void value(String where, JsonNode value, JsonNode reference) {
        JsonNode schema = resolve(reference);
        boolean fits = switch (schema.path("type").asString("")) {
            case "object" -> value.isObject();
            case "array" -> value.isArray();
            case "boolean" -> value.isBoolean();
            case "integer" -> value.isIntegralNumber();
            case "number" -> value.isNumber();
            case "string" -> value.isString() && isValidString(value.asString(), schema);
            default -> false;
        };
        require(fits, where + " is unknown, or of the wrong type");
        if (fits && value.isArray()) {
            value.forEach(element -> value(where + "[]", element, schema.path("items")));
        } else if (fits) {
            value.forEachEntry((name, field) -> value(
                    where + "." + name,
                    field,
                    schema.has("properties")
                            ? schema.path("properties").path(name)
                            : schema.path("additionalProperties")));
        }
    }

    private JsonNode resolve(JsonNode reference) {
        return reference.has("$ref")
                ? document.path("schemas").path(reference.path("$ref").asString())
                : reference;
    }

    private void require(boolean holds, String violation) {
        if (!holds) {
            violations.add(violation);
        }
    }
}
