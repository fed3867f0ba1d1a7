package dev.freshet.query.mcp;

import static java.util.Objects.requireNonNull;

import dev.freshet.index.ReadScope;
import dev.freshet.query.answer.Answer;
import dev.freshet.query.answer.AnswerListener;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.answer.Question;
import dev.freshet.query.browse.DocumentTypes;
import dev.freshet.query.browse.Facets;
import dev.freshet.query.browse.RecentChanges;
import dev.freshet.query.browse.Related;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Query;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/** What each tool does. Their descriptions and arguments are in tools.yaml. Thread-safe. */
record Tools(QueryDispatcher dispatcher, Documents documents, Facets facets, RecentChanges recent, Related related) {
    private static final int PAGE_CHARS = 12_000;
    private static final int CANDIDATES = 50;
    private static final int DEFINITIONS = 3;

    Map<String, Function<ToolCall, ObjectNode>> byName() {
        return Map.of(
                "search", call -> search(call, call.filtered()),
                "search_code", call -> search(call, call.filteredTo(DocumentTypes.CODE)),
                "search_tickets", call -> search(call, call.filteredTo(DocumentTypes.TICKETS)),
                "ask", this::ask,
                "get_document", this::getDocument,
                "list_sources", this::listSources,
                "recent_changes", this::recentChanges,
                "describe_database_object", this::describeDatabaseObject,
                "lookup_config", this::lookUpConfig,
                "related", this::related);
    }

    private ObjectNode search(ToolCall call, ReadScope scope) {
        return Results.passages(dispatcher.search(Query.of(call.text("query"), call.limit(), scope), call.visit()));
    }

    private ObjectNode ask(ToolCall call) {
        Answer answer = dispatcher
                .ask(Question.of(call.text("question"), call.filtered()), call.visit(), AnswerListener.NONE)
                .answer();
        ObjectNode result = Results.object();
        Optional.ofNullable(answer.basis().corrected()).ifPresent(question -> result.put("correctedQuery", question));
        answer.unsupported()
                .forEach(claim -> result.withArrayProperty("unsupported").add(claim.text()));
        return result.put("answer", answer.text())
                .put("answered", answer.answered())
                .put("quoted", answer.kind() == Answer.Kind.QUOTED)
                .put("confidence", Math.round(answer.confidence() * 100) / 100.0)
                .setAll(
                        answer.answered()
                                ? Results.list(
                                        "citations",
                                        answer.citations(),
                                        cited -> Results.passage(cited.passage(), "quote", cited.quote())
                                                .put("n", cited.number()))
                                : Results.list("nearest", answer.nearest(), Results::passage));
    }

    private ObjectNode getDocument(ToolCall call) {
        Documents.Whole whole = documents.require(call.document(), call.scope());
        String text = whole.text();
        int pages = Math.max(1, (text.length() + PAGE_CHARS - 1) / PAGE_CHARS);
        int page = call.arguments().integer("page", 1, pages).orElse(1);
        return Results.document(whole.info())
                .put("page", page)
                .put("pages", pages)
                .put("text", text.substring(endOf(page - 1, text), endOf(page, text)));
    }

    private static int endOf(int page, String text) {
        int end = Math.min(text.length(), page * PAGE_CHARS);
        return end > 0 && end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end;
    }

    private ObjectNode listSources(ToolCall call) {
        return Results.list(
                "sources",
                facets.sources(call.scope()),
                source -> Results.object()
                        .put("name", source.name())
                        .put("kind", source.kind())
                        .put("documents", source.documents()));
    }

    private ObjectNode recentChanges(ToolCall call) {
        Instant since = call.arguments().time("since").orElse(Instant.now().minus(Duration.ofDays(7)));
        int limit =
                call.arguments().integer("limit", 1, RecentChanges.MAX_LIMIT).orElse(20);
        return Results.list("documents", recent.since(since, call.filtered(), limit), Results::document);
    }

    private ObjectNode describeDatabaseObject(ToolCall call) {
        String name = call.text("name").strip().replaceAll("[\\[\\]\"`]", "").toLowerCase(Locale.ROOT);
        Map<Boolean, List<DocumentInfo>> byName =
                byWords(name, call.filteredTo(DocumentTypes.DATABASE_OBJECTS), call).stream()
                        .map(found -> found.chunk().getInfo())
                        .distinct()
                        .collect(Collectors.partitioningBy(
                                info -> ("." + info.getTitle().toLowerCase(Locale.ROOT)).endsWith("." + name)));
        List<Documents.Whole> named = requireNonNull(byName.get(true)).stream()
                .limit(DEFINITIONS)
                .flatMap(info -> documents.read(DocumentKey.of(info), call.scope()).stream())
                .toList();
        return Results.list(
                        "objects",
                        named,
                        whole -> Results.document(whole.info())
                                .put("definition", Results.cut(whole.text(), PAGE_CHARS / named.size())))
                .setAll(Results.list(
                        "mentionedIn",
                        requireNonNull(byName.get(false)).stream().limit(10).toList(),
                        Results::document));
    }

    /** A nested key is written in parts, so each of its words must be in the passage, though not side by side. */
    private ObjectNode lookUpConfig(ToolCall call) {
        String sought =
                call.text("key") + " " + call.arguments().string("tenant").orElse("");
        List<String> words = Pattern.compile("[^\\p{L}\\p{N}]+")
                .splitAsStream(sought.toLowerCase(Locale.ROOT))
                .toList();
        return Results.list(
                "results",
                byWords(sought, call.filteredTo(DocumentTypes.SETTINGS), call).stream()
                        .filter(found -> words.stream().allMatch(textOf(found.chunk())::contains))
                        .limit(call.limit())
                        .toList(),
                Results::passage);
    }

    private static String textOf(Chunk passage) {
        DocumentInfo info = passage.getInfo();
        return String.join(
                        " ", info.getId(), info.getTitle(), String.join(" ", passage.getSection()), passage.getText())
                .toLowerCase(Locale.ROOT);
    }

    private List<Hit> byWords(String text, ReadScope scope, ToolCall call) {
        return dispatcher
                .search(new Query(text, Query.Mode.KEYWORD, CANDIDATES, scope, false, null), call.visit())
                .passages();
    }

    private ObjectNode related(ToolCall call) {
        return Results.list(
                "documents",
                related.to(documents.require(call.document(), call.scope()), call.scope(), call.limit()),
                link -> Results.document(link.document())
                        .put("relation", link.relation().name().toLowerCase(Locale.ROOT))
                        .put("via", link.via()));
    }
}
