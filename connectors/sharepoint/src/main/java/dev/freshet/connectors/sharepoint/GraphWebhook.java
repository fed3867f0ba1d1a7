package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.feed.Callback;
import dev.freshet.connectors.remote.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Graph's notifications, which only say that some library has changed. */
record GraphWebhook(Callback callback) implements Webhook {
    private static final Pattern RESOURCE = Pattern.compile("/?drives/([^/]+)/root");
    private static final int LONGEST_VALIDATION_TOKEN = 1024;

    /** Anyone can have a token echoed, so one that a browser might take for markup is not. Graph sends none like that. */
    @Override
    public Optional<String> handshake(Function<String, Optional<String>> parameters, byte[] body) {
        return parameters
                .apply("validationToken")
                .filter(token -> token.length() <= LONGEST_VALIDATION_TOKEN && !token.contains("<"));
    }

    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        try {
            JsonNode entries = Json.MAPPER.readTree(body).path("value");
            return entries.isArray()
                    && !entries.isEmpty()
                    && entries.valueStream().allMatch(entry -> callback.isToken(text(entry, "/clientState")));
        } catch (JacksonException notJson) {
            return false;
        }
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        List<String> libraries = new ArrayList<>();
        for (JsonNode entry : Json.MAPPER.readTree(body).path("value")) {
            Matcher resource = RESOURCE.matcher(text(entry, "/resource"));
            if (!resource.matches()) {
                return News.scan(false);
            }
            libraries.add(resource.group(1));
        }
        return News.ofParts(libraries.stream().distinct().toList(), false);
    }
}
