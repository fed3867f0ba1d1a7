package dev.freshet.query.mcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.InvalidInputException;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.transport.HttpServletStatelessServerTransport;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Offers the tools through the SDK. It keeps no sessions, so any process can take any request, each under its own token. */
final class ToolServer {
    private static final Logger log = LoggerFactory.getLogger(ToolServer.class);
    private static final int MAX_REQUEST_BYTES = 1 << 20;
    private static final String ASKER = Asker.class.getName();

    /** The SDK would answer a malformed request with its whole exception. */
    @JsonIncludeProperties("jsonRpcError")
    private interface WithoutStackTrace {}

    private record Asker(ReadScope scope, String workspace) {}

    private final HttpServletStatelessServerTransport transport = HttpServletStatelessServerTransport.builder()
            .jsonMapper(new JacksonMcpJsonMapper(JsonMapper.builder()
                    .addMixIn(McpError.class, WithoutStackTrace.class)
                    .build()))
            .messageEndpoint(McpRoutes.PATH)
            .maxRequestSize(MAX_REQUEST_BYTES)
            .contextExtractor(request -> McpTransportContext.create(Map.of(ASKER, request.getAttribute(ASKER))))
            .build();

    ToolServer(Tools tools, String version) {
        JsonNode described =
                YAMLMapper.shared().readTree(requireNonNull(ToolServer.class.getResourceAsStream("tools.yaml")));
        McpServer.StatelessSyncSpecification server = McpServer.sync(transport)
                .serverInfo("freshet", version)
                .instructions(described.path("instructions").asString())
                .capabilities(
                        McpSchema.ServerCapabilities.builder().tools(false).build())
                .immediateExecution(true);
        described.path("tools").properties().forEach(tool -> {
            Function<ToolCall, ObjectNode> handler =
                    requireNonNull(tools.byName().get(tool.getKey()));
            server.toolCall(
                    describe(tool.getKey(), tool.getValue()),
                    (context, request) -> call(handler, (Asker) context.get(ASKER), request));
        });
        server.build();
    }

    void serve(ReadScope scope, String workspace, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        request.setAttribute(ASKER, new Asker(scope, workspace));
        transport.service(request, response);
    }

    private static McpSchema.Tool describe(String name, JsonNode tool) {
        ObjectNode schema = Results.object().put("type", "object");
        schema.set("properties", tool.path("arguments"));
        schema.set("required", tool.path("required"));
        return McpSchema.Tool.builder(
                        name, JsonMapper.shared().convertValue(schema, new TypeReference<Map<String, Object>>() {}))
                .description(tool.path("description").asString())
                .annotations(McpSchema.ToolAnnotations.builder()
                        .readOnlyHint(true)
                        .destructiveHint(false)
                        .idempotentHint(true)
                        .openWorldHint(false)
                        .build())
                .build();
    }

    /** A failure is a result, so that the model can read it and mend its call. */
    private static McpSchema.CallToolResult call(
            Function<ToolCall, ObjectNode> handler, Asker asker, McpSchema.CallToolRequest request) {
        try {
            Fields arguments = Fields.parse(
                    JsonMapper.shared().writeValueAsBytes(requireNonNullElse(request.arguments(), Map.of())));
            return result(
                    handler.apply(new ToolCall(arguments, asker.scope(), asker.workspace()))
                            .toString(),
                    false);
        } catch (Refusal | InvalidInputException e) {
            return result(String.valueOf(e.getMessage()), true);
        } catch (RuntimeException e) {
            log.error("The tool {} failed", request.name(), e);
            return result("The call failed; the server's log has the cause", true);
        }
    }

    private static McpSchema.CallToolResult result(String text, boolean error) {
        return McpSchema.CallToolResult.builder()
                .addTextContent(text)
                .isError(error)
                .build();
    }
}
