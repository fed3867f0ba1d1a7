package dev.freshet.query.search;

import dev.freshet.backbone.table.Table;
import dev.freshet.backbone.table.Tables;
import dev.freshet.index.Filters;
import dev.freshet.index.Scope;
import dev.freshet.index.Tagger;
import dev.freshet.query.Surroundings;
import dev.freshet.query.gate.Gate;
import dev.freshet.query.infer.Guess;
import dev.freshet.query.infer.Guesser;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The one search behind every door. Thread-safe. */
public final class Retriever {
    private final Gate gate;
    private final Table<SourceStatus> sources;
    private final SearchSettings settings;
    private final Ranker ranker;

    public Retriever(Gate gate, Tables tables, SearchSettings settings, Reranking reranking) {
        this.gate = gate;
        this.sources = tables.sources();
        this.settings = settings;
        this.ranker = new Ranker(settings, reranking);
    }

    public Retrieval search(Query query) {
        return gate.read(query.generation(), target -> {
            List<Guess> guesses = query.infer() && settings.uses(SearchSettings.Technique.INFERRED_FILTERS)
                    ? guess(query, target)
                    : List.of();
            return guesses.isEmpty() ? ranker.rank(query, target) : searchWith(guesses, query, target);
        });
    }

    private List<Guess> guess(Query query, Surroundings.Searchable target) {
        Scope scope = query.scope();
        return Guesser.guess(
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
    private Retrieval searchWith(List<Guess> guesses, Query query, Surroundings.Searchable target) {
        List<Guess> kept = new ArrayList<>();
        Query narrow = query;
        for (Guess guess : guesses) {
            Scope scope = narrow.scope().narrowed(guess.narrowing());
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
        return found.with(guesses.stream()
                .map(guess ->
                        new Retrieval.Inferred(guess.phrase(), guess.filter(), guess.values(), kept.contains(guess)))
                .toList());
    }

    private static boolean holdsAny(Surroundings.Searchable target, Scope scope) {
        return target.index().count(scope).passages() > 0;
    }
}
