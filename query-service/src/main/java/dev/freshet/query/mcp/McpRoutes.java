package dev.freshet.query.mcp;

import dev.freshet.query.access.Permissions;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.browse.Facets;
import dev.freshet.query.browse.RecentChanges;
import dev.freshet.query.browse.Related;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.query.search.Documents;
import dev.freshet.query.web.ApiRequest;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** MCP over streamable HTTP. */
@RestController
public final class McpRoutes {
    static final String PATH = "/mcp";

    private final Permissions permissions;

    /** Built on first use, since the SDK takes long to load. */
    private final SingletonSupplier<ToolServer> server;

    McpRoutes(
            Permissions permissions,
            QueryDispatcher dispatcher,
            Documents documents,
            Facets facets,
            Readiness readiness,
            @Value("${freshet.version}") String version) {
        this.permissions = permissions;
        this.server = SingletonSupplier.of(() -> new ToolServer(
                new Tools(dispatcher, documents, facets, new RecentChanges(readiness), new Related(readiness)),
                version));
    }

    @PostMapping(PATH)
    void serve(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        ApiRequest call = new ApiRequest(request);
        String workspace = call.parameter("workspace").isPresent()
                ? call.workspaceOrAll()
                : call.caller().usualWorkspace();
        server.obtain().serve(permissions.scopeOf(call.caller(), workspace), workspace, request, response);
    }
}
