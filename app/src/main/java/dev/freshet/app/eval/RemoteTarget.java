package dev.freshet.app.eval;

import dev.freshet.client.Api;
import dev.freshet.query.answer.Question;
import dev.freshet.query.eval.EvalTarget;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A running instance, through the routes that everyone uses. Its questions stay out of the search log. */
public final class RemoteTarget implements EvalTarget {
    private final Api api;
    private final Map<String, Object> options = new HashMap<>(Map.of("log", false));
    private final boolean judged;

    /** @param generation null for the serving one */
    public RemoteTarget(Api api, String mode, boolean rerank, @Nullable Integer generation) {
        this.api = api;
        this.judged = api.get("me").path("admin").asBoolean();
        options.put("mode", mode);
        if (rerank) {
            options.put("rerank", true);
        }
        Optional.ofNullable(generation).ifPresent(id -> options.put("generation", id));
    }

    @Override
    public List<Ref> search(String query) {
        return refsIn(post("search", Map.of("query", query, "limit", PASSAGES)).path("results"));
    }

    @Override
    public Reply ask(String question, List<Question.Turn> history) {
        List<Map<String, String>> turns = history.stream()
                .map(turn -> Map.of("role", turn.fromAsker() ? "user" : "assistant", "content", turn.text()))
                .toList();
        JsonNode reply = post("ask", Map.of("question", question, "history", turns));
        return new Reply(
                reply.path("answered").asBoolean(), reply.path("answer").asString(), refsIn(reply.path("citations")));
    }

    @Override
    public Optional<Boolean> judge(String question, String expected, String given) {
        return judged
                ? api.post("eval/judge", Map.of("question", question, "expected", expected, "given", given))
                        .path("correct")
                        .booleanValueOpt()
                : Optional.empty();
    }

    private JsonNode post(String route, Map<String, ?> fields) {
        Map<String, Object> body = new HashMap<>(options);
        body.putAll(fields);
        return api.post(route, body);
    }

    private static List<Ref> refsIn(JsonNode passages) {
        return passages.valueStream()
                .map(passage -> new Ref(
                        passage.path("source").asString(), passage.path("id").asString()))
                .toList();
    }
}
