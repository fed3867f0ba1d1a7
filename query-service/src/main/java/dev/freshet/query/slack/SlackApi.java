package dev.freshet.query.slack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.query.outbound.OutboundHttp;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The few calls that the bot makes. Thread-safe. */
record SlackApi(SlackSettings settings) {
    private static final List<String> NOT_FULL_MEMBERS =
            List.of("deleted", "is_bot", "is_restricted", "is_ultra_restricted", "is_stranger");

    /** Asked afresh for each question. Empty for guests and people of other companies, whom "everyone" does not mean. */
    Optional<String> emailOfMember(String userId) throws IOException {
        JsonNode self = checked(OutboundHttp.postJson(method("auth.test"), authorization(), Map.of()));
        JsonNode user = checked(OutboundHttp.get(
                        method("users.info?user=" + URLEncoder.encode(userId, UTF_8)), authorization()))
                .path("user");
        boolean ours = same(user.path("team_id"), self.path("team_id"))
                || same(user.at("/enterprise_user/enterprise_id"), self.path("enterprise_id"));
        boolean full =
                NOT_FULL_MEMBERS.stream().noneMatch(flag -> user.path(flag).asBoolean(false))
                        && user.path("is_email_confirmed").asBoolean(true);
        return Optional.of(user.at("/profile/email").asString("")).filter(email -> ours && full && !email.isBlank());
    }

    void post(String name, Map<String, Object> message, Map<String, String> place) throws IOException {
        Map<String, Object> body = new HashMap<>(message);
        body.putAll(place);
        checked(OutboundHttp.postJson(method(name), authorization(), body));
    }

    void respond(URI responseUrl, Map<String, Object> message) throws IOException {
        Map<String, Object> body = new HashMap<>(message);
        body.put("response_type", "ephemeral");
        OutboundHttp.postJson(responseUrl, Map.of(), body);
    }

    /** An answer goes to Slack and nowhere else, whatever a request names. */
    Optional<URI> responseUrl(String given) {
        URI api = settings.apiUrl();
        String configured = Pattern.quote(api.getScheme() + "://" + api.getRawAuthority());
        return Optional.of(given)
                .filter(url -> url.matches("(https://hooks\\.slack(-gov)?\\.com|" + configured + ")/[\\w/.-]*"))
                .map(URI::create);
    }

    private static boolean same(JsonNode one, JsonNode other) {
        return one.isString() && one.equals(other);
    }

    private URI method(String name) {
        return URI.create(settings.apiUrl().toString().replaceFirst("/*$", "/") + name);
    }

    private Map<String, String> authorization() {
        return Map.of("Authorization", "Bearer " + settings.botToken().value());
    }

    /** Slack fails with a 200. */
    private static JsonNode checked(String response) throws IOException {
        try {
            JsonNode json = JsonMapper.shared().readTree(response);
            if (!json.path("ok").asBoolean(false)) {
                throw new IOException(
                        "it answered '" + Limits.cut(json.path("error").asString(""), 100) + "'");
            }
            return json;
        } catch (JacksonException e) {
            throw new IOException("its answer is not JSON");
        }
    }
}
