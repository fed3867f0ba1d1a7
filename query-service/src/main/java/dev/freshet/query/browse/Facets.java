package dev.freshet.query.browse;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.Tagger;
import dev.freshet.kafka.table.Tables;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.TagRule;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The values that a person can filter by, each with the number of documents that they may read. Thread-safe. */
public final class Facets {
    /** An index cannot list a field's values, so types that are not built in are found by looking at documents. */
    private static final int SAMPLE = 200;

    private static final int MOST_TYPES = 100;

    private final Readiness readiness;
    private final TopicTable<SourceStatus> sources;

    /** @param kind the source's type, such as jira */
    public record Source(String name, String kind, long documents) {}

    public record Value(String name, long documents) {}

    public record All(List<Source> sources, List<Value> types, List<Value> services) {}

    public Facets(Readiness readiness, Tables tables) {
        this.readiness = readiness;
        this.sources = tables.sources();
    }

    public All of(ReadScope scope) {
        return readiness.read(serving -> {
            SearchIndex index = serving.index();
            List<Source> readable = sources(index, scope);
            List<DocumentInfo> sample = readable.stream()
                    .flatMap(source ->
                            index.list(scope.with(Filters.NONE.withSources(Set.of(source.name()))), SAMPLE).stream())
                    .toList();
            List<TagRule> rules = Tagger.of(serving.generation()).rules();
            Stream<String> types = Stream.of(
                            sample.stream().map(DocumentInfo::getType),
                            ruled(Tagger.TYPE, rules),
                            DocumentTypes.ALL.stream())
                    .flatMap(names -> names);
            Stream<String> services = Stream.concat(
                    ruled(Tagger.SERVICE, rules),
                    sample.stream()
                            .flatMap(info -> info.getMetadata().getOrDefault(Tagger.SERVICE, List.of()).stream()));
            return new All(
                    readable,
                    count(types, name -> index.count(scope.with(Filters.NONE.withTypes(Set.of(name))))),
                    count(
                            services,
                            name -> index.count(scope.with(Filters.NONE.withMetadata(Tagger.SERVICE, Set.of(name))))));
        });
    }

    public List<Source> sources(ReadScope scope) {
        return readiness.read(serving -> sources(serving.index(), scope));
    }

    private List<Source> sources(SearchIndex index, ReadScope scope) {
        Map<String, String> kinds = new TreeMap<>(Map.of(SourceKey.PUSH, SourceKey.PUSH));
        sources.rows().values().stream()
                .filter(source -> scope.covers(source.getWorkspace()))
                .forEach(source -> kinds.put(source.getName(), source.getType()));
        return kinds.entrySet().stream()
                .map(source -> new Source(
                        source.getKey(),
                        source.getValue(),
                        index.count(scope.with(Filters.NONE.withSources(Set.of(source.getKey()))))
                                .documents()))
                .filter(source -> source.documents() > 0)
                .toList();
    }

    private static Stream<String> ruled(String tag, List<TagRule> rules) {
        return rules.stream().filter(rule -> rule.getTag().equals(tag)).map(TagRule::getValue);
    }

    private static List<Value> count(Stream<String> names, Function<String, SearchIndex.Counts> counts) {
        return names.map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .limit(MOST_TYPES)
                .sorted()
                .map(name -> new Value(name, counts.apply(name).documents()))
                .filter(value -> value.documents() > 0)
                .toList();
    }
}
