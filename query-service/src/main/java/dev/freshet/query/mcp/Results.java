package dev.freshet.query.mcp;

import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Links;
import dev.freshet.query.search.Retrieval;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** What tools give back. It is read by a model, so it is short, and leaves out what is empty. */
final class Results {
    private static final int PASSAGE_BYTES = 1500;
    private static final int TITLE_BYTES = 200;

    private Results() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static <T> ObjectNode list(String name, List<T> items, Function<T, ObjectNode> view) {
        ObjectNode result = object();
        result.putArray(name).addAll(items.stream().map(view).toList());
        return result;
    }

    static ObjectNode document(DocumentInfo info) {
        ObjectNode view = object().put("id", info.getId()).put("source", info.getSource());
        if (!info.getWorkspace().equals(SourceKey.DEFAULT_WORKSPACE)) {
            view.put("workspace", info.getWorkspace());
        }
        view.put("title", cut(info.getTitle(), TITLE_BYTES)).put("type", info.getType());
        Optional.ofNullable(info.getUrl()).ifPresent(url -> view.put("url", url));
        Optional.ofNullable(info.getUpdatedAt())
                .ifPresent(at ->
                        view.put("updated", at.truncatedTo(ChronoUnit.SECONDS).toString()));
        info.getMetadata().getOrDefault("status", List.of()).stream()
                .findFirst()
                .ifPresent(status -> view.put("status", cut(status, TITLE_BYTES)));
        return info.getArchived() ? view.put("archived", true) : view;
    }

    static ObjectNode passage(Hit found) {
        return passage(found.chunk(), "text", found.chunk().getText());
    }

    static ObjectNode passage(Chunk chunk, String name, String text) {
        ObjectNode view = document(chunk.getInfo());
        Optional.ofNullable(Links.to(chunk)).ifPresent(url -> view.put("url", url));
        if (!chunk.getSection().isEmpty()) {
            view.put("section", cut(String.join(" > ", chunk.getSection()), TITLE_BYTES));
        }
        Optional.ofNullable(chunk.getLocation().getFirstLine()).ifPresent(line -> view.put("line", line));
        Optional.ofNullable(chunk.getLocation().getFirstPage()).ifPresent(page -> view.put("page", page));
        return view.put(name, cut(text, PASSAGE_BYTES));
    }

    static ObjectNode passages(Retrieval found) {
        ObjectNode result = list("results", found.passages(), Results::passage);
        found.inferred().stream()
                .filter(Retrieval.Inferred::applied)
                .forEach(filter -> result.withObjectProperty("inferredFilters")
                        .put(filter.filter(), String.join(", ", filter.values())));
        Optional.ofNullable(found.corrected()).ifPresent(query -> result.put("correctedQuery", query));
        found.warnings().forEach(warning -> result.withArrayProperty("warnings").add(warning));
        return result;
    }

    static String cut(String text, int bytes) {
        String kept = Limits.cut(text, bytes);
        return kept.length() < text.length() ? kept + "…" : text;
    }
}
