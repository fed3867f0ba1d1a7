package dev.freshet.milvus;

import dev.freshet.index.ReadScope;
import dev.freshet.index.analysis.FilterTerms;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A scope as an expression for Milvus, and as a test of what comes back. */
final class ScopeFilter {
    private final List<ReadScope.Grant> grants;
    private final List<List<String>> required;
    private final FilterTerms.@Nullable DateRange dates;

    ScopeFilter(ReadScope scope) {
        this.grants = scope.grants().stream()
                .filter(grant -> !Set.of().equals(grant.accessLists()))
                .toList();
        this.required = FilterTerms.required(scope.filters());
        this.dates = FilterTerms.dates(scope.filters()).orElse(null);
    }

    /** There is no {@link #expression} for such a scope, since versions of Milvus differ on empty lists and ranges. */
    boolean admitsNothing() {
        return grants.isEmpty() || (dates != null && dates.first() > dates.last());
    }

    String expression() {
        List<String> conditions = new ArrayList<>();
        conditions.add(
                Expressions.or(grants.stream().map(ScopeFilter::expressionOf).toList()));
        required.forEach(terms -> conditions.add(Expressions.anyFilterTerm(terms)));
        if (dates != null) {
            conditions.add(Expressions.between(Layout.UPDATED_AT, dates.first(), dates.last()));
        }
        return Expressions.and(conditions.toArray(String[]::new));
    }

    private static String expressionOf(ReadScope.Grant grant) {
        String workspace = grant.workspace();
        Set<String> accessLists = grant.accessLists();
        String within = workspace == null
                ? Expressions.after(Layout.WORKSPACE, "")
                : Expressions.equal(Layout.WORKSPACE, workspace);
        return accessLists == null ? within : Expressions.and(within, Expressions.in(Layout.ACCESS_LIST, accessLists));
    }

    boolean admits(Chunk chunk) {
        DocumentInfo info = chunk.getInfo();
        long updatedAt = Rows.updatedAt(info);
        Set<String> terms = required.isEmpty() ? Set.of() : FilterTerms.of(chunk);
        return grants.stream().anyMatch(grant -> grant.admits(info))
                && (dates == null || (dates.first() <= updatedAt && updatedAt <= dates.last()))
                && required.stream().allMatch(part -> part.stream().anyMatch(terms::contains));
    }
}
