package dev.freshet.app.compatibility;

import dev.freshet.app.Client;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Asks a running Freshet for its routes, MCP tools and metrics, as {@link Offers}. */
record ServedInterface(Client admin) {
    /** These are not in the OpenAPI description. */
    private static final List<String> FURTHER_ROUTES = List.of(
            "GET /",
            "GET /openapi.json",
            "GET /actuator/prometheus",
            "GET /actuator/health/liveness",
            "GET /actuator/health/readiness",
            "GET /auth/options",
            "POST /auth/session",
            "DELETE /auth/session",
            "POST /mcp",
            "POST /slack/commands",
            "POST /slack/events");

    private static final Pattern METRIC =
            Pattern.compile("(?m)^(freshet_\\w+|jvm_memory_used_bytes|http_server_requests_seconds_count)(\\{.*})? ");
    private static final Pattern LABEL = Pattern.compile("[{,](\\w+)=\"");

    /** Starts an installation with all that makes routes and metrics appear. */
    static ServedInterface start(Installation installation, String classPath) throws IOException {
        StoredContent.fill(installation.notes);
        String nowhere = installation.notes.settings().get("url").toString();
        installation.settings.put(
                "slack", Map.of("signing-secret", "signing-secret", "bot-token", "bot-token", "api-url", nowhere));
        return new ServedInterface(installation.start(classPath, Installation.Index.LUCENE));
    }

    /** Each described route that really answers, with its parameters and the fields of its body and its result. */
    Set<String> routes() {
        Set<String> offers = new TreeSet<>();
        FURTHER_ROUTES.stream().filter(this::answers).forEach(offers::add);
        JsonNode api = admin.get("/openapi.json").expect(200);
        Schemas schemas = new Schemas(api, offers);
        api.path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> {
                    String route = method.toUpperCase(Locale.ROOT) + " " + path.replaceAll("\\{\\w+}", "NAME");
                    if (answers(route)) {
                        schemas.addOperation(route, operation);
                    }
                }));
        return offers;
    }

    /** A route may itself say 404, but not in the words that an unknown route gets. The broken body changes nothing. */
    private boolean answers(String route) {
        String method = route.substring(0, route.indexOf(' '));
        String path = route.substring(method.length() + 1);
        String unknown = "/v1/no-such-route";
        Client.Reply reply = admin.send(method, path, method.startsWith("P") ? "{" : "");
        String refusal = admin.send(method, unknown, "").body().replace(unknown.substring(1), path.substring(1));
        return !Set.of(0, 403, 405).contains(reply.status()) && !reply.body().equals(refusal);
    }

    Set<String> mcpTools() {
        Set<String> offers = new TreeSet<>();
        for (JsonNode tool : admin.rpc("tools/list", Map.of()).path("tools")) {
            JsonNode input = tool.path("inputSchema");
            new Schemas(input, offers).add(tool.path("name").asString(), input, true);
        }
        return offers;
    }

    Set<String> metrics() {
        Set<String> offers = new TreeSet<>();
        METRIC.matcher(admin.get("/actuator/prometheus").body()).results().forEach(metric -> {
            offers.add(metric.group(1));
            LABEL.matcher(metric.group())
                    .results()
                    .forEach(label -> offers.add(Offers.part(metric.group(1), label.group(1))));
        });
        return offers;
    }

    /** Spells out JSON schemas, a field or a choice a line. */
    private record Schemas(JsonNode root, Set<String> offers) {
        void addOperation(String route, JsonNode operation) {
            offers.add(route);
            for (JsonNode reference : operation.path("parameters")) {
                JsonNode parameter = resolve(reference);
                if (!parameter.path("in").asString().equals("path")) {
                    String name =
                            Offers.part(route, "?" + parameter.path("name").asString());
                    add(name, parameter.path("schema"), true);
                    if (parameter.path("required").asBoolean(false)) {
                        offers.add(Offers.required(name));
                    }
                }
            }
            addContent(route, operation.path("requestBody"), true);
            operation.path("responses").forEachEntry((status, response) -> {
                if (status.startsWith("2")) {
                    offers.add(Offers.part(route, status));
                    addContent(Offers.part(route, status), response, false);
                }
            });
        }

        private void addContent(String owner, JsonNode message, boolean isInput) {
            resolve(message)
                    .path("content")
                    .forEachEntry((type, body) -> add(Offers.part(owner, type), body.path("schema"), isInput));
        }

        void add(String name, JsonNode reference, boolean isInput) {
            JsonNode schema = resolve(reference);
            offers.add(name);
            schema.path("enum").forEach(choice -> offers.add(Offers.part(name, "=" + choice)));
            schema.path("properties").forEachEntry((field, value) -> add(Offers.part(name, field), value, isInput));
            if (isInput) {
                schema.path("required")
                        .forEach(field -> offers.add(Offers.required(Offers.part(name, field.asString()))));
            }
            if (schema.has("items")) {
                add(name, schema.path("items"), isInput);
            }
            Stream.of("allOf", "anyOf", "oneOf")
                    .flatMap(key -> schema.path(key).valueStream())
                    .forEach(part -> add(name, part, isInput));
        }

        private JsonNode resolve(JsonNode node) {
            return node.has("$ref")
                    ? resolve(root.at(node.path("$ref").asString().substring(1)))
                    : node;
        }
    }
}
