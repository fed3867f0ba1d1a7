package dev.freshet.query.infer;

import dev.freshet.index.Filters;
import dev.freshet.index.Tagger;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.TagRule;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Guesses at most one filter of each kind, and none of a kind that the request has given. */
public final class FilterInference {
    /** These name a kind of document wherever they stand. */
    private static final List<String> KINDS = List.of("runbook", "postmortem");

    /** These are as often the subject of a page, as in "how do I open a ticket", so they count only when asked for. */
    private static final Map<String, List<String>> ASKED_KINDS = Map.of(
            "tickets?", List.of("ticket", "comment", "issue"),
            "pull requests?|PRs?", List.of("pull-request"),
            "commits?", List.of("commit"));

    private static final String ASKS_FOR =
            "(?:^(?:which|any|list|show|find)(?: me| all| the){0,3} (%1$s)|^(%1$s)(?= about| mentioning| for))";

    private static final Map<String, List<String>> PRODUCT_NAMES = Map.of(
            "drive", List.of("google drive"),
            "sharepoint", List.of("onedrive"),
            "sqlserver", List.of("sql server"),
            "postgres", List.of("postgresql"),
            "newrelic", List.of("new relic"));

    /** Source types that are also ordinary words. */
    private static final Set<String> NOT_PRODUCTS = Set.of("folder", "web", "git");

    private final String text;
    private final List<InferredFilter> guesses = new ArrayList<>();

    private FilterInference(String text) {
        this.text = text.strip();
    }

    /** @param readable is asked only of a source that the text names, so that nobody learns of one they cannot read */
    public static List<InferredFilter> guess(
            String text,
            Filters given,
            Collection<SourceStatus> sources,
            Predicate<String> readable,
            List<TagRule> rules,
            LocalDate today) {
        FilterInference inference = new FilterInference(text);
        if (given.sources().isEmpty()) {
            inference.sources(sources, readable);
        }
        if (!given.metadata().containsKey(Tagger.SERVICE)) {
            inference.services(rules);
        }
        if (given.types().isEmpty()) {
            inference.types(rules);
        }
        if (given.updatedFrom() == null && given.updatedBefore() == null) {
            TimePhrases.in(text, today).ifPresent(inference.guesses::add);
        }
        return List.copyOf(inference.guesses);
    }

    private void sources(Collection<SourceStatus> sources, Predicate<String> readable) {
        Map<String, String> named = new TreeMap<>();
        for (SourceStatus source : sources) {
            List<String> names = new ArrayList<>(PRODUCT_NAMES.getOrDefault(source.getType(), List.of()));
            names.add(source.getName());
            if (!NOT_PRODUCTS.contains(source.getType())) {
                names.add(source.getType());
            }
            find("(?:in|from|on) (?:the |our )?(?:" + anyOf(names) + ")")
                    .filter(phrase -> readable.test(source.getName()))
                    .ifPresent(phrase -> named.put(source.getName(), phrase));
        }
        add(named, "source", false, Filters::withSources);
    }

    private void services(List<TagRule> rules) {
        add(
                named(Tagger.SERVICE, rules),
                Tagger.SERVICE,
                true,
                (filters, values) -> filters.withMetadata(Tagger.SERVICE, values));
    }

    private void types(List<TagRule> rules) {
        Map<String, String> named = named(Tagger.TYPE, rules);
        KINDS.forEach(kind -> find(kind + "s?").ifPresent(phrase -> named.put(kind, phrase)));
        ASKED_KINDS.forEach((words, types) ->
                find(ASKS_FOR.formatted(words)).ifPresent(phrase -> types.forEach(type -> named.put(type, phrase))));
        add(named, Tagger.TYPE, true, Filters::withTypes);
    }

    private Map<String, String> named(String tag, List<TagRule> rules) {
        Map<String, String> named = new TreeMap<>();
        for (TagRule rule : rules) {
            if (rule.getTag().equals(tag)) {
                List<String> names = Stream.concat(Stream.of(rule.getValue()), rule.getAliases().stream())
                        .toList();
                find("(?:" + anyOf(names) + ")s?").ifPresent(phrase -> named.put(rule.getValue(), phrase));
            }
        }
        return named;
    }

    private void add(
            Map<String, String> phrasesByValue,
            String filter,
            boolean subject,
            BiFunction<Filters, Set<String>, Filters> narrowing) {
        phrasesByValue.values().stream()
                .findFirst()
                .ifPresent(phrase -> guesses.add(new InferredFilter(
                        phrase,
                        filter,
                        List.copyOf(phrasesByValue.keySet()),
                        subject,
                        filters -> narrowing.apply(filters, phrasesByValue.keySet()))));
    }

    /** Matches whole words only, and no part of an identifier such as PAY-123 or pay.yaml. */
    private Optional<String> find(String regex) {
        return Pattern.compile("(?iU)(?<![\\w./-])" + regex + "(?![\\w-]|[./]\\w)")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .findFirst();
    }

    private static String anyOf(List<String> names) {
        return names.stream()
                .map(name ->
                        Stream.of(name.split("[-_ ]", -1)).map(Pattern::quote).collect(Collectors.joining("[-_ ]")))
                .collect(Collectors.joining("|"));
    }
}
