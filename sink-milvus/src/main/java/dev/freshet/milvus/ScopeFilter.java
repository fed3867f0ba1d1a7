package dev.freshet.milvus;

import dev.freshet.index.FilterTerms;
import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.RowFilter;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A filter as an expression for Milvus, and as a test of what comes back. */
final class ScopeFilter {
    /** Beyond this, sending and parsing a person's access lists takes longer than a search does. */
    private static final int MANY_LISTS = 1000;

    private final RowFilter filter;
    private final List<ReadScope.Grant> grants;

    ScopeFilter(RowFilter filter) {
        this.filter = filter;
        this.grants = filter.scope().grants().stream()
                .filter(grant ->
                        grant.accessLists() == null || !grant.accessLists().isEmpty())
                .toList();
    }

    /** There is no {@link #expression} for such a scope, since versions of Milvus differ on empty lists and ranges. */
    boolean admitsNothing() {
        return grants.isEmpty()
                || FilterTerms.dates(filter.attributes())
                        .filter(dates -> dates.first() > dates.last())
                        .isPresent();
    }

    boolean hasManyLists() {
        return grants.stream()
                .anyMatch(grant ->
                        grant.accessLists() != null && grant.accessLists().size() > MANY_LISTS);
    }

    String expression() {
        return expression(grants);
    }

    /** What it lets through must still be put to {@link #admits} or {@link #grants}. */
    String expressionWithoutLists() {
        return expression(grants.stream()
                .map(grant -> new ReadScope.Grant(grant.workspace(), null))
                .toList());
    }

    private String expression(List<ReadScope.Grant> granting) {
        List<String> conditions = new ArrayList<>();
        conditions.add(orDocuments(
                Expressions.or(granting.stream().map(ScopeFilter::expressionOf).toList()), filter.admitted()));
        conditionsOf(filter.attributes()).forEach(part -> conditions.add(orDocuments(part, filter.matching())));
        conditions.addAll(conditionsOf(filter.sections()));
        if (!filter.admitted().isEmpty()) {
            // A head's id starts as its document's chunks' do.
            conditions.add(Expressions.after(Layout.WORKSPACE, ""));
        }
        if (!filter.excluded().isEmpty()) {
            conditions.add(Expressions.notOfDocuments(filter.excluded()));
        }
        return Expressions.and(conditions.toArray(String[]::new));
    }

    private static List<String> conditionsOf(Filters filters) {
        List<String> conditions = new ArrayList<>();
        FilterTerms.required(filters).forEach(terms -> conditions.add(Expressions.anyFilterTerm(terms)));
        FilterTerms.dates(filters)
                .ifPresent(
                        dates -> conditions.add(Expressions.between(Layout.UPDATED_AT, dates.first(), dates.last())));
        return conditions;
    }

    private static String orDocuments(String condition, Set<String> documents) {
        return documents.isEmpty() ? condition : Expressions.or(List.of(condition, Expressions.ofDocuments(documents)));
    }

    private static String expressionOf(ReadScope.Grant grant) {
        String workspace = grant.workspace();
        Set<String> accessLists = grant.accessLists();
        String within = workspace == null
                ? Expressions.after(Layout.WORKSPACE, "")
                : Expressions.equal(Layout.WORKSPACE, workspace);
        return accessLists == null ? within : Expressions.and(within, Expressions.in(Layout.ACCESS_LIST, accessLists));
    }

    boolean grants(CollectionRows.Match match) {
        return filter.scope().admits(match.workspace(), match.accessList())
                || filter.admitted().contains(ChunkKey.parse(match.id()).document());
    }

    boolean admits(String id, Chunk chunk) {
        return filter.admits(ChunkKey.parse(id).document(), chunk);
    }
}
