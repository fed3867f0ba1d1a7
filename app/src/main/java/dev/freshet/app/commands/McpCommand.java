package dev.freshet.app.commands;

import dev.freshet.client.Api;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.FilterInputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.springframework.core.NestedExceptionUtils;
import picocli.CommandLine.Command;

/** {@code freshet mcp}. It offers whatever tools the instance has, and passes each call on. */
@Command(name = "mcp", description = "Serve a running instance's MCP tools over standard input and output.")
public final class McpCommand extends ClientCommand {
    private static final Duration CALL_TIMEOUT = Duration.ofMinutes(5);

    @Override
    int run(Api api) {
        // Fails in our own words if the instance is down or the token is wrong.
        api.get("me");
        try (McpSyncClient remote = connect(api)) {
            McpSchema.InitializeResult instance = remote.initialize();
            Input input = new Input();
            McpSyncServer server = McpServer.sync(
                            new StdioServerTransportProvider(McpJsonDefaults.getMapper(), input, System.out))
                    .serverInfo(instance.serverInfo())
                    .instructions(instance.instructions())
                    .capabilities(
                            McpSchema.ServerCapabilities.builder().tools(false).build())
                    .immediateExecution(true)
                    .tools(remote.listTools().tools().stream()
                            .map(tool ->
                                    new SyncToolSpecification(tool, (exchange, request) -> forward(remote, request)))
                            .toList())
                    .build();
            input.ended.join();
            server.closeGracefully();
        }
        return 0;
    }

    private McpSyncClient connect(Api api) {
        URI endpoint = api.address("/mcp"
                + namedWorkspace().map(name -> "?workspace=" + Api.escape(name)).orElse(""));
        return McpClient.sync(HttpClientStreamableHttpTransport.builder(endpoint.toString())
                        .endpoint(endpoint.toString())
                        .httpRequestCustomizer((request, method, uri, body, context) -> api.authorize(request))
                        .build())
                .requestTimeout(CALL_TIMEOUT)
                .build();
    }

    private static McpSchema.CallToolResult forward(McpSyncClient remote, McpSchema.CallToolRequest request) {
        try {
            return remote.callTool(request);
        } catch (RuntimeException e) {
            return McpSchema.CallToolResult.builder()
                    .addTextContent("Freshet did not take the call: " + NestedExceptionUtils.getMostSpecificCause(e))
                    .isError(true)
                    .build();
        }
    }

    /** The SDK reads the input on a thread of its own, and does not tell when it ends. */
    private static final class Input extends FilterInputStream {
        private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

        Input() {
            super(System.in);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = -1;
            try {
                count = super.read(buffer, offset, length);
                return count;
            } finally {
                if (count < 0) {
                    ended.complete(true);
                }
            }
        }
    }
}
