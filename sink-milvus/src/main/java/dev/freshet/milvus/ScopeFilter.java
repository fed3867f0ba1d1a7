package dev.freshet.milvus;

import dev.freshet.index.Scope;
import dev.freshet.index.analysis.FilterTerms;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A scope as an expression for Milvus, and as a test of what comes back. */
final class ScopeFilter {
    private final Set<String> workspaces;
    private final @Nullable Set<String> accessLists;
    private final List<List<String>> required;
    private final FilterTerms.@Nullable DateRange dates;

    ScopeFilter(Scope scope) {
        this.workspaces = scope.workspaces();
        this.accessLists = scope.accessLists();
        this.required = FilterTerms.required(scope.filters());
        this.dates = FilterTerms.dates(scope.filters()).orElse(null);
    }

    /** There is no {@link #expression} for such a scope, since versions of Milvus differ on empty lists and ranges. */
    boolean admitsNothing() {
        return workspaces.isEmpty()
                || (accessLists != null && accessLists.isEmpty())
                || (dates != null && dates.first() > dates.last());
    }

    String expression() {
        List<String> conditions = new ArrayList<>();
        conditions.add(Expressions.in(Layout.WORKSPACE, workspaces));
        if (accessLists != null) {
            conditions.add(Expressions.in(Layout.ACCESS_LIST, accessLists));
        }
        required.forEach(terms -> conditions.add(Expressions.anyFilterTerm(terms)));
        if (dates != null) {
            conditions.add(Expressions.between(Layout.UPDATED_AT, dates.first(), dates.last()));
        }
        return Expressions.and(conditions.toArray(String[]::new));
    }

    boolean admits(Chunk chunk) {
        DocumentInfo info = chunk.getInfo();
        long updatedAt = Rows.updatedAt(info);
        Set<String> terms = required.isEmpty() ? Set.of() : FilterTerms.of(chunk);
        return workspaces.contains(info.getWorkspace())
                && (accessLists == null || accessLists.contains(info.getAccessList()))
                && (dates == null || (dates.first() <= updatedAt && updatedAt <= dates.last()))
                && required.stream().allMatch(part -> part.stream().anyMatch(terms::contains));
    }
}
