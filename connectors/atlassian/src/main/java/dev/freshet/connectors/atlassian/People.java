package dev.freshet.connectors.atlassian;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.remote.Accounts;
import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The people behind accounts. A looked-up profile is kept for ten minutes. Thread-safe. */
public final class People {
    private static final Duration KEPT = Duration.ofMinutes(10);

    private record Profile(JsonNode user, Instant read) {}

    private final Site site;
    private final String userPath;
    private final Map<String, Profile> profiles = new ConcurrentHashMap<>();

    public People(Site site, String userPath) {
        this.site = site;
        this.userPath = userPath;
    }

    /** By account id on Cloud, and by user key on Data Center. */
    public JsonNode byId(String id) throws IOException {
        return lookUp(site.settings().cloud() ? "accountId" : "key", id);
    }

    /** Only Data Center has user names. */
    public JsonNode byName(String name) throws IOException {
        return lookUp("username", name);
    }

    private JsonNode lookUp(String parameter, String value) throws IOException {
        String key = parameter + "=" + value;
        Profile profile = profiles.get(key);
        if (profile == null || profile.read().plus(KEPT).isBefore(Instant.now())) {
            JsonNode user =
                    site.find(site.get(userPath).query(parameter, value)).orElse(Json.MAPPER.missingNode());
            profile = new Profile(user, Instant.now());
            profiles.put(key, profile);
        }
        return profile.user();
    }

    /** Leaves out those with no known address, the deactivated, and service-desk customers, who only have a portal. */
    public Set<String> emailsOf(Collection<JsonNode> users) throws IOException {
        Set<String> emails = new HashSet<>();
        for (JsonNode user : users) {
            if (user.path("active").asBoolean(true)
                    && !text(user, "/accountType").equals("customer")) {
                String shown = text(user, user.has("emailAddress") ? "/emailAddress" : "/email");
                String[] names = Stream.of("/accountId", "/key", "/userKey", "/name", "/username")
                        .map(pointer -> text(user, pointer))
                        .filter(name -> !name.isEmpty())
                        .toArray(String[]::new);
                Accounts accounts = site.settings().accounts();
                (text(user, "/accountType").equals("app")
                                ? accounts.emailOf(shown, names)
                                : accounts.emailOfReader(text(user, "/displayName"), shown, names))
                        .ifPresent(emails::add);
            }
        }
        return emails;
    }

    /** Of the accounts that have been met so far. */
    public Check check() {
        List<String> withoutAddress = site.settings().accounts().withoutAddress();
        List<String> some = withoutAddress.stream().limit(5).toList();
        return some.isEmpty()
                ? Check.passed("E-mail addresses", "No reader was found without one")
                : Check.failed(
                        "E-mail addresses",
                        "Accounts with a hidden address find nothing. Add them to 'accounts-file': %d in all, such as %s"
                                .formatted(withoutAddress.size(), some));
    }
}
