package dev.freshet.models.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Learns which optional parameters a server refuses. Compatible servers differ, and so do models on one server. */
final class ParameterSupport {
    private static final Pattern REFUSAL = Pattern.compile(
            "unsupported|not support|unrecogni[sz]ed|unknown|not (permitted|allowed)|extra_forbidden|deprecated",
            Pattern.CASE_INSENSITIVE);

    private final List<String> optional;
    private final Set<String> refused = ConcurrentHashMap.newKeySet();

    ParameterSupport(String... optional) {
        this.optional = List.of(optional);
    }

    /** Changes the request to suit what has been learnt. */
    void adapt(ObjectNode request) {
        refused.forEach(parameter -> avoid(request, parameter));
    }

    /** The parameter of the request, if any, that a refusal objects to. */
    Optional<String> blamed(ObjectNode request, int status, String said) {
        return (status == 400 || status == 422) && REFUSAL.matcher(said).find()
                ? optional.stream().filter(request::has).filter(said::contains).findFirst()
                : Optional.empty();
    }

    static void avoid(ObjectNode request, String parameter) {
        JsonNode value = request.remove(parameter);
        if (value != null && parameter.equals("max_tokens")) {
            request.set("max_completion_tokens", value);
        }
    }

    /** Call it only when avoiding them has helped, since an error may merely have echoed the prompt. */
    void remember(List<String> parameters) {
        refused.addAll(parameters);
    }
}
