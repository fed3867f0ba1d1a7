package dev.freshet.query.browse;

import dev.freshet.index.FilterTerms;
import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.query.search.Documents;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the documents that mention one another's ticket keys, commits or addresses. Thread-safe. */
public final class Related {
    private static final int MOST_NAMES = 12;
    private static final int PASSAGES_PER_NAME = 30;
    private static final int SHORT_COMMIT = 7;

    private static final Pattern TICKET =
            Pattern.compile("\\b(?!(?:UTF|SHA|ISO|RFC|AES)-)[A-Z][A-Z0-9]{1,15}-\\d{1,9}\\b");
    private static final Pattern COMMIT = Pattern.compile("\\b(?=[a-f]*\\d)(?=\\d*[a-f])[0-9a-f]{7,40}\\b");
    private static final Pattern URL = Pattern.compile("https?://[^\\s<>\"')\\]#]{1,500}(?<![.,;:!?])");

    private final Readiness readiness;

    public enum Relation {
        /** The given document names this one. */
        MENTIONED_BY_IT,
        MENTIONS_IT,
        /** Both name a third. */
        SHARES_A_MENTION
    }

    /** @param via the key, commit or address that joins them */
    public record Link(DocumentInfo document, Relation relation, String via) {}

    public Related(Readiness readiness) {
        this.readiness = readiness;
    }

    public List<Link> to(Documents.Whole document, ReadScope scope, int limit) {
        List<String> own = namesOf(document.info());
        List<String> mentioned = Stream.of(TICKET, COMMIT, URL)
                .flatMap(pattern -> pattern.matcher(document.info().getTitle() + "\n" + document.text())
                        .results()
                        .map(MatchResult::group)
                        .distinct()
                        .limit(MOST_NAMES))
                .filter(name -> !own.contains(name))
                .toList();
        List<Link> links = readiness.read(serving -> Stream.concat(
                        own.stream()
                                .flatMap(name -> mentioning(name, serving.index(), scope)
                                        .map(info -> new Link(info, Relation.MENTIONS_IT, name))),
                        mentioned.stream().flatMap(name -> linksThrough(name, serving.index(), scope)))
                .sorted(Comparator.comparing(Link::relation))
                .toList());
        Set<DocumentKey> seen = new HashSet<>(Set.of(DocumentKey.of(document.info())));
        return links.stream()
                .filter(link -> seen.add(DocumentKey.of(link.document())))
                .limit(limit)
                .toList();
    }

    private static Stream<Link> linksThrough(String name, SearchIndex index, ReadScope scope) {
        Stream<DocumentInfo> found = URL.matcher(name).matches()
                ? index.list(scope.with(Filters.NONE.withMetadata(FilterTerms.URL, Set.of(name))), 1).stream()
                : mentioning(name, index, scope);
        return found.map(info -> new Link(
                info, namesOf(info).contains(name) ? Relation.MENTIONED_BY_IT : Relation.SHARES_A_MENTION, name));
    }

    private static Stream<DocumentInfo> mentioning(String name, SearchIndex index, ReadScope scope) {
        Pattern whole = Pattern.compile("(?<![\\p{L}\\d])" + Pattern.quote(name) + "(?![\\p{L}\\d]|/\\w)");
        return index.searchKeyword(name, scope, PASSAGES_PER_NAME).stream()
                .map(SearchIndex.Hit::chunk)
                .filter(chunk -> whole.matcher(chunk.getInfo().getTitle() + "\n" + chunk.getText())
                        .find())
                .map(Chunk::getInfo);
    }

    /** What other documents would call this one. */
    private static List<String> namesOf(DocumentInfo info) {
        List<String> names = new ArrayList<>(Stream.ofNullable(info.getUrl()).toList());
        for (String label : List.of(info.getId(), info.getTitle())) {
            Matcher key = TICKET.matcher(label);
            if (key.lookingAt() && !Set.of("commit", "pull-request", "comment").contains(info.getType())) {
                names.add(key.group());
            }
        }
        if (info.getType().equals("commit")) {
            for (String commit : info.getMetadata().getOrDefault("commit", List.of(info.getId()))) {
                IntStream.of(SHORT_COMMIT, 8, 10, 12, commit.length())
                        .filter(length -> length <= commit.length())
                        .forEach(length -> names.add(commit.substring(0, length)));
            }
        }
        return names.stream().distinct().limit(MOST_NAMES).toList();
    }
}
