package dev.freshet.index.lucene;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.apache.lucene.search.BooleanClause.Occur.FILTER;
import static org.apache.lucene.search.BooleanClause.Occur.MUST;
import static org.apache.lucene.search.BooleanClause.Occur.SHOULD;

import dev.freshet.index.ReadScope;
import dev.freshet.index.analysis.FilterTerms;
import dev.freshet.index.analysis.Terms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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

    static Query of(ReadScope scope) {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        BooleanQuery.Builder granted = new BooleanQuery.Builder();
        scope.grants().forEach(grant -> granted.add(of(grant), SHOULD));
        all.add(granted.build(), FILTER);
        FilterTerms.required(scope.filters()).forEach(part -> all.add(anyOf(ChunkFields.FILTER_TERMS, part), FILTER));
        FilterTerms.dates(scope.filters())
                .map(dates -> LongPoint.newRangeQuery(ChunkFields.UPDATED_AT, dates.first(), dates.last()))
                .ifPresent(range -> all.add(range, FILTER));
        return all.build();
    }

    private static Query of(ReadScope.Grant grant) {
        String workspace = grant.workspace();
        Set<String> accessLists = grant.accessLists();
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        all.add(
                workspace == null ? new MatchAllDocsQuery() : new TermQuery(new Term(ChunkFields.WORKSPACE, workspace)),
                FILTER);
        if (accessLists != null) {
            all.add(anyOf(ChunkFields.ACCESS_LIST, accessLists), FILTER);
        }
        return all.build();
    }

    static Query having(Term term, ReadScope scope) {
        return within(scope, new TermQuery(term));
    }

    static Query keywords(String text, ReadScope scope, IndexReader reader) throws IOException {
        Map<String, Long> repeats =
                Terms.ofQuery(text).stream().collect(groupingBy(term -> term, TreeMap::new, counting()));
        if (repeats.size() > MAX_TERMS) {
            repeats.keySet().retainAll(rarest(repeats.keySet(), reader));
        }
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        repeats.forEach((term, times) ->
                any.add(new BoostQuery(new TermQuery(new Term(ChunkFields.TERMS, term)), times.floatValue()), SHOULD));
        return within(scope, any.build());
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

    private static Query within(ReadScope scope, Query query) {
        return new BooleanQuery.Builder()
                .add(query, MUST)
                .add(of(scope), FILTER)
                .build();
    }

    private static Query anyOf(String field, Collection<String> values) {
        return new TermInSetQuery(field, values.stream().map(BytesRef::new).toList());
    }
}
