package dev.freshet.connectors.atlassian;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.contract.FakeService;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the fakes of Jira and Confluence share: an edition, groups of people, and signed webhooks. */
public abstract class FakeSite extends FakeService {
    public static final String ADA = "ada@example.com";
    public static final String BOB = "bob@example.com";
    /** The group through which Ada reads the first project or space. */
    public static final String PAYMENTS = "payments";
    /** The one through which Bob reads the second. */
    public static final String OPERATIONS = "operations";

    public final boolean cloud;
    protected final Map<String, Set<String>> groups = new TreeMap<>();
    private final Set<String> hiddenAddresses = new HashSet<>();
    private int lastId = 1000;

    protected FakeSite(boolean cloud) {
        this.cloud = cloud;
        // Enough others that Ada is on the second page of her group.
        Stream.of("aa", "ab", "ac").forEach(name -> join(PAYMENTS, name + "@example.com"));
        join(PAYMENTS, ADA);
        join(OPERATIONS, BOB);
    }

    /** A source's settings, with mirrored permissions and webhooks. */
    public abstract Map<String, Object> settings();

    protected final Map<String, Object> settings(String type, String path) {
        Map<String, Object> settings =
                object("type", type, "url", url() + path, "token", TOKEN, "webhook-secret", WEBHOOK_SECRET);
        if (cloud) {
            settings.putAll(object("edition", "cloud", "user", "freshet@example.com"));
        }
        return settings;
    }

    /** To the group that reads the first project or space. */
    public final void addReader(String email) {
        join(PAYMENTS, email);
    }

    public final synchronized void removeReader(String email) {
        groups.get(PAYMENTS).remove(email);
    }

    public final synchronized void join(String group, String email) {
        groups.computeIfAbsent(group, name -> new TreeSet<>()).add(email);
    }

    public final synchronized void hideAddress(String email) {
        hiddenAddresses.add(email);
    }

    /** The account id, user key and user name are all the address's first part. */
    public static String accountOf(String email) {
        return email.split("@", 2)[0];
    }

    public static String idOfGroup(String name) {
        return "id-of-" + name;
    }

    protected final Optional<String> shownAddress(String account) {
        return Optional.of(account + "@example.com").filter(email -> !hiddenAddresses.contains(email));
    }

    protected final String nextId() {
        return String.valueOf(++lastId);
    }

    protected static <T> List<T> slice(List<T> all, int start) {
        return all.stream().skip(start).limit(PAGE_SIZE).toList();
    }

    protected static int number(Call call, String parameter) {
        return Integer.parseInt(call.parameter(parameter).orElse("0"));
    }

    protected static Optional<String> within(String text, String pattern) {
        return Pattern.compile(pattern).matcher(text).results().findFirst().map(match -> match.group(1));
    }

    protected static Answer missing() {
        return Answer.json(404, Map.of());
    }

    protected static Answer file(String text) {
        return new Answer(200, Map.of("Content-Type", "application/octet-stream"), text.getBytes(UTF_8));
    }

    protected static Delivery signed(Object event) {
        String body = JSON.writeValueAsString(event);
        return new Delivery(Map.of("Content-Type", "application/json", "X-Hub-Signature", signature(body)), body);
    }

    @Override
    public final Answer throttled() {
        return Answer.json(429, Map.of()).with("Retry-After", "1");
    }
}
