package dev.freshet.query.mcp;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.search.Query;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.SourceKey;
import java.util.List;
import java.util.Set;

/** One call of a tool, by a person whose scope is already settled. */
record ToolCall(Fields arguments, ReadScope scope, String workspace) {
    String text(String name) {
        return arguments.text(name, Query.MAX_CHARS);
    }

    int limit() {
        return arguments.integer("limit", 1, 20).orElse(Query.DEFAULT_LIMIT);
    }

    /** The scope, narrowed by whichever filters are among the arguments. */
    ReadScope filtered() {
        Filters filters = Filters.NONE
                .withSources(valueOf("source"))
                .withTypes(valueOf("type"))
                .withDates(arguments.time("updated_after").orElse(null), null);
        for (String key : List.of("repository", "project", "status", "database")) {
            filters = filters.withMetadata(key, valueOf(key));
        }
        return scope.with(filters);
    }

    ReadScope filteredTo(Set<String> types) {
        return filtered().narrowed(filters -> filters.withTypes(types));
    }

    DocumentKey document() {
        String usual = workspace.equals(Permissions.ALL_WORKSPACES) ? SourceKey.DEFAULT_WORKSPACE : workspace;
        return new SourceKey(
                        arguments.string("workspace").orElse(usual),
                        arguments.string("source").orElse(SourceKey.PUSH))
                .document(arguments.required("id"));
    }

    QueryDispatcher.Visit visit() {
        return new QueryDispatcher.Visit("mcp", workspace, true);
    }

    private Set<String> valueOf(String name) {
        return arguments
                .string(name)
                .filter(value -> !value.isBlank())
                .map(Set::of)
                .orElse(Set.of());
    }
}
