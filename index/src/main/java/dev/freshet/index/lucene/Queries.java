package dev.freshet.index.lucene;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.apache.lucene.search.BooleanClause.Occur.FILTER;
import static org.apache.lucene.search.BooleanClause.Occur.MUST;
import static org.apache.lucene.search.BooleanClause.Occur.MUST_NOT;
import static org.apache.lucene.search.BooleanClause.Occur.SHOULD;

import dev.freshet.index.AccessListSet;
import dev.freshet.index.FilterTerms;
import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.RowFilter;
import dev.freshet.index.analysis.Terms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;

/** Builds Lucene's queries from terms. Nothing is ever parsed. */
final class Queries {
    /** Together with the most filters there can be, still under Lucene's 1,024 clauses. */
    private static final int MAX_TERMS = 256;

    private Queries() {}

    private static Query of(RowFilter filter) {
        BooleanQuery.Builder granted = new BooleanQuery.Builder();
        filter.scope().grants().forEach(grant -> granted.add(of(grant), SHOULD));
        BooleanQuery.Builder all =
                new BooleanQuery.Builder().add(orDocuments(granted.build(), filter.admitted()), FILTER);
        of(filter.attributes()).ifPresent(part -> all.add(orDocuments(part, filter.matching()), FILTER));
        of(filter.sections()).ifPresent(part -> all.add(part, FILTER));
        if (!filter.excluded().isEmpty()) {
            all.add(anyOf(ChunkFields.DOCUMENT, filter.excluded()), MUST_NOT);
        }
        return all.build();
    }

    private static Optional<Query> of(Filters filters) {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        FilterTerms.required(filters).forEach(part -> all.add(anyOf(ChunkFields.FILTER_TERMS, part), FILTER));
        FilterTerms.dates(filters)
                .map(dates -> LongPoint.newRangeQuery(ChunkFields.UPDATED_AT, dates.first(), dates.last()))
                .ifPresent(range -> all.add(range, FILTER));
        BooleanQuery query = all.build();
        return query.clauses().isEmpty() ? Optional.empty() : Optional.of(query);
    }

    private static Query orDocuments(Query query, Set<String> documents) {
        return documents.isEmpty() ? query : either(query, anyOf(ChunkFields.DOCUMENT, documents));
    }

    private static Query either(Query one, Query other) {
        return new BooleanQuery.Builder().add(one, SHOULD).add(other, SHOULD).build();
    }

    private static Query of(ReadScope.Grant grant) {
        String workspace = grant.workspace();
        Set<String> accessLists = grant.accessLists();
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        all.add(
                workspace == null ? new MatchAllDocsQuery() : new TermQuery(new Term(ChunkFields.WORKSPACE, workspace)),
                FILTER);
        if (accessLists instanceof AccessListSet many && !many.settled().isEmpty()) {
            all.add(either(new AccessListQuery(many.settled()), anyOf(ChunkFields.ACCESS_LIST, many.recent())), FILTER);
        } else if (accessLists != null) {
            all.add(anyOf(ChunkFields.ACCESS_LIST, accessLists), FILTER);
        }
        return all.build();
    }

    static Query having(Term term, RowFilter filter) {
        return within(filter, new TermQuery(term));
    }

    static Query keywords(String text, RowFilter filter, IndexReader reader) throws IOException {
        Map<String, Long> repeats =
                Terms.ofQuery(text).stream().collect(groupingBy(term -> term, TreeMap::new, counting()));
        if (repeats.size() > MAX_TERMS) {
            repeats.keySet().retainAll(rarest(repeats.keySet(), reader));
        }
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        repeats.forEach((term, times) ->
                any.add(new BoostQuery(new TermQuery(new Term(ChunkFields.TERMS, term)), times.floatValue()), SHOULD));
        return within(filter, any.build());
    }

    /** Of the terms that occur at all, those that weigh most. */
    private static Set<String> rarest(Set<String> terms, IndexReader reader) throws IOException {
        record Counted(String term, int passages) {}
        List<Counted> counted = new ArrayList<>();
        for (String term : terms) {
            counted.add(new Counted(term, reader.docFreq(new Term(ChunkFields.TERMS, term))));
        }
        return Set.copyOf(counted.stream()
                .filter(term -> term.passages() > 0)
                .sorted(comparingInt(Counted::passages))
                .limit(MAX_TERMS)
                .map(Counted::term)
                .toList());
    }

    private static Query within(RowFilter filter, Query query) {
        return new BooleanQuery.Builder()
                .add(query, MUST)
                .add(of(filter), FILTER)
                .build();
    }

    static Query anyOf(String field, Collection<String> values) {
        return new TermInSetQuery(field, values.stream().map(BytesRef::new).toList());
    }
}
