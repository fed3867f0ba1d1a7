package dev.freshet.connectors.contract;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Google's {@code fields} parameter, such as {@code files(id,owners(displayName))}. One without fields keeps all. */
public record FieldMask(Map<String, FieldMask> fields) {
    private static final Pattern TOKEN = Pattern.compile("[(),]|[^(),]+");

    public static FieldMask of(FakeService.Call call) {
        Deque<FieldMask> open = new ArrayDeque<>(List.of(new FieldMask(new HashMap<>())));
        FieldMask last = open.peek();
        for (String token : TOKEN.matcher(call.parameter("fields").orElse(""))
                .results()
                .map(MatchResult::group)
                .toList()) {
            if (token.equals("(")) {
                open.push(last);
            } else if (token.equals(")")) {
                open.pop();
            } else if (!token.equals(",")) {
                last = new FieldMask(new HashMap<>());
                open.element().fields().put(token, last);
            }
        }
        if (open.size() != 1) {
            throw new IllegalArgumentException("The brackets in 'fields' do not match");
        }
        return open.pop();
    }

    /** Removes what was not asked for. */
    public JsonNode cut(JsonNode value) {
        if (value.isArray()) {
            value.forEach(this::cut);
        } else if (value instanceof ObjectNode object && !fields.isEmpty()) {
            object.retain(fields.keySet());
            fields.forEach((name, mask) -> mask.cut(object.path(name)));
        }
        return value;
    }
}
