package dev.freshet.query.search;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.Tagger;
import dev.freshet.kafka.table.Tables;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.infer.FilterInference;
import dev.freshet.query.infer.InferredFilter;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The one search behind every door. Thread-safe. */
public final class Retriever {
    private final Readiness readiness;
    private final TopicTable<SourceStatus> sources;
    private final SearchSettings settings;
    private final Ranker ranker;

    public Retriever(Readiness readiness, Tables tables, SearchSettings settings, Reranking reranking) {
        this.readiness = readiness;
        this.sources = tables.sources();
        this.settings = settings;
        this.ranker = new Ranker(settings, reranking);
    }

    public Retrieval search(Query query) {
        return readiness.read(query.generation(), target -> {
            if (!requireNonNullElse(
                            query.correct(),
                            query.mode() == Query.Mode.HYBRID && settings.uses(SearchSettings.Technique.TYPOS))
                    || !Typos.mayBeIn(query.text())) {
                return filtered(query, target);
            }
            Retrieval asTyped = filtered(query.withoutRerank(), target);
            Optional<String> corrected =
                    new Typos(target.index(), query.scope(), asTyped.passages()).correct(query.text());
            return corrected.isEmpty() && !ranker.reranks(query)
                    ? asTyped
                    : filtered(query.withText(corrected.orElse(query.text())), target)
                            .correctedTo(corrected.orElse(null));
        });
    }

    private Retrieval filtered(Query query, QueryRuntime.Searchable target) {
        List<InferredFilter> guesses = query.infer() && settings.uses(SearchSettings.Technique.INFERRED_FILTERS)
                ? guess(query, target)
                : List.of();
        return guesses.isEmpty() ? ranker.rank(query, target) : searchWith(guesses, query, target);
    }

    private List<InferredFilter> guess(Query query, QueryRuntime.Searchable target) {
        ReadScope scope = query.scope();
        return FilterInference.guess(
                query.text(),
                scope.filters(),
                sources.rows().values().stream()
                        .filter(source -> scope.covers(source.getWorkspace()))
                        .toList(),
                source -> holdsAny(target, scope.with(Filters.NONE.withSources(Set.of(source)))),
                Tagger.of(target.generation()).rules(),
                LocalDate.now(ZoneOffset.UTC));
    }

    /** A wrong guess must not hide the answer: "leave carried over from last year" is not about recent documents. */
    private Retrieval searchWith(List<InferredFilter> guesses, Query query, QueryRuntime.Searchable target) {
        List<InferredFilter> kept = new ArrayList<>();
        Query narrow = query;
        for (InferredFilter guess : guesses) {
            ReadScope scope = narrow.scope().narrowed(guess.narrowing());
            if (holdsAny(target, scope)) {
                kept.add(guess);
                String rest = guess.subject() ? narrow.text() : narrow.text().replace(guess.phrase(), " ");
                narrow = narrow.within(scope).withText(rest.isBlank() ? narrow.text() : rest);
            }
        }
        Retrieval found = ranker.rank(narrow, target);
        if (!kept.isEmpty() && !Evidence.of(found).isEnough()) {
            Retrieval wide = ranker.rank(query, target);
            if (found.passages().isEmpty() || Evidence.of(wide).isEnough()) {
                kept.clear();
                found = wide;
            }
        }
        return found.with(
                query.text(),
                guesses.stream()
                        .map(guess -> new Retrieval.Inferred(
                                guess.phrase(), guess.filter(), guess.values(), kept.contains(guess)))
                        .toList());
    }

    private static boolean holdsAny(QueryRuntime.Searchable target, ReadScope scope) {
        return target.index().count(scope).passages() > 0;
    }
}
