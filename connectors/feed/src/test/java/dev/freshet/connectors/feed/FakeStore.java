package dev.freshet.connectors.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.contract.FakeService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the fakes of Drive and SharePoint share: drives of folders and files, nested groups, and a log of changes. As in
 * the services, a change to a folder is logged for the folder alone.
 */
public abstract class FakeStore extends FakeService {
    /** The drive that Ada reads, through a group within a group. Its root folder has the same id. */
    public static final String PAYMENTS = "payments";

    /** The drive that Bob reads. */
    public static final String OPERATIONS = "operations";

    /** A drive that is Ada's own. */
    public static final String PERSONAL = "personal";

    public static final String WEBHOOK_URL = "https://freshet.example.com/v1/webhooks/test";
    protected static final KeyPair KEYS = newKeys();

    public enum Audience {
        PERSON,
        GROUP,
        DOMAIN,
        ANYONE
    }

    /** @param expires may be null */
    public record Share(Audience audience, String name, boolean byLink, Instant expires) {
        public static Share with(Audience audience, String name) {
            return new Share(audience, name, false, null);
        }

        public static Share link(Audience audience, String name) {
            return new Share(audience, name, true, null);
        }
    }

    public static final class Node {
        public final List<Share> shares = new ArrayList<>();
        public String id;
        public String name;
        public Node parent;

        /** Null for a folder. */
        public byte[] bytes;

        /** What the service calls this kind of thing, if it is not a plain file. */
        public String kind = "";

        public int version = 1;
        public boolean inherits = true;
        public boolean trashed;
        public boolean withheld;

        public String drive() {
            return parent == null ? id : parent.drive();
        }

        public boolean isTrashed() {
            return trashed || (parent != null && parent.isTrashed());
        }

        public List<Share> allShares() {
            return Stream.concat(
                            shares.stream(), inherits && parent != null ? parent.allShares().stream() : Stream.empty())
                    .toList();
        }
    }

    public record Logged(String drive, Node node, boolean sharing) {}

    public record Subscription(String drive, String address, String token, Instant expires) {}

    protected final Map<String, Node> nodes = new LinkedHashMap<>();
    protected final List<Logged> log = new ArrayList<>();
    protected final Map<String, Subscription> subscriptions = new LinkedHashMap<>();

    /** A member is a person's address or another group's name. */
    protected final Map<String, Set<String>> groups = new TreeMap<>();

    protected final Set<String> closedDrives = new HashSet<>();
    protected int oldestPosition;
    private int lastId;
    private Duration longestLease = Duration.ofDays(7);

    protected FakeStore() {
        // Enough others that Ada is on the second page of her group.
        Stream.of("aa@example.com", "ab@example.com", "ac@example.com", "refunds")
                .forEach(member -> join(PAYMENTS, member));
        join("refunds", "ada@example.com");
        join(OPERATIONS, "bob@example.com");
        addDrive(PAYMENTS, Share.with(Audience.GROUP, PAYMENTS));
        addDrive(OPERATIONS, Share.with(Audience.GROUP, OPERATIONS));
        addDrive(PERSONAL, Share.with(Audience.PERSON, "ada@example.com"));
    }

    /** A source's settings, with mirrored permissions and webhooks. Its key is written into the folder. */
    public abstract Map<String, Object> settings(Path folder);

    /** A node's id in Freshet. */
    public abstract String idOf(Node node);

    public abstract Delivery notification(String token);

    public final synchronized Node addDrive(String id, Share share) {
        Node root = new Node();
        root.id = id;
        root.name = id;
        root.shares.add(share);
        nodes.put(id, root);
        return root;
    }

    public final synchronized Node root(String drive) {
        return nodes.get(drive);
    }

    public final synchronized Node node(String freshetId) {
        return nodes.get(freshetId.substring(freshetId.lastIndexOf('/') + 1));
    }

    public final Node addFolder(Node parent) {
        return add(parent, "Folder", "", null);
    }

    public final String addFile(Node parent, String text) {
        return idOf(add(parent, "notes.txt", "", text.getBytes(UTF_8)));
    }

    public final synchronized Node add(Node parent, String name, String kind, byte[] bytes) {
        Node node = new Node();
        node.id = "n" + ++lastId;
        node.name = name;
        node.parent = parent;
        node.kind = kind;
        node.bytes = bytes;
        nodes.put(node.id, node);
        log.add(new Logged(node.drive(), node, false));
        return node;
    }

    public final synchronized void change(Node node, Consumer<Node> change) {
        String drive = node.drive();
        List<Share> shares = List.copyOf(node.shares);
        boolean inherited = node.inherits;
        change.accept(node);
        boolean sharing = !shares.equals(node.shares) || inherited != node.inherits;
        Stream.of(drive, node.drive()).distinct().forEach(logged -> log.add(new Logged(logged, node, sharing)));
        if (!drive.equals(node.drive())) {
            arrived(node);
        }
    }

    /** Hears of a move from another drive. */
    protected void arrived(Node node) {}

    public final void edit(String id, String text) {
        change(node(id), node -> {
            node.bytes = text.getBytes(UTF_8);
            node.version++;
        });
    }

    /** Replaces all access, also the inherited. */
    public final void restrict(Node node, Share... shares) {
        change(node, changed -> {
            changed.inherits = false;
            changed.shares.clear();
            changed.shares.addAll(List.of(shares));
        });
    }

    public final synchronized void delete(Node node) {
        change(node, gone -> nodes.remove(gone.id));
    }

    /** Makes every position that has been given out too old. */
    public final synchronized void forgetLog() {
        log.add(new Logged("", null, false));
        oldestPosition = log.size();
    }

    public final synchronized void setClosed(String drive, boolean closed) {
        closedDrives.remove(drive);
        if (closed) {
            closedDrives.add(drive);
        }
    }

    public final synchronized void join(String group, String member) {
        groups.computeIfAbsent(group, name -> new TreeSet<>()).add(member);
    }

    public final synchronized void leave(String group, String member) {
        groups.get(group).remove(member);
    }

    public final synchronized Map<String, Subscription> subscriptions() {
        return Map.copyOf(subscriptions);
    }

    public final synchronized void dropSubscriptions() {
        subscriptions.clear();
    }

    public final synchronized void setLongestLease(Duration time) {
        longestLease = time;
    }

    protected final Instant granted(Instant asked) {
        return Collections.min(List.of(asked, Instant.now().plus(longestLease))).truncatedTo(ChronoUnit.MILLIS);
    }

    /** People and groups, at any depth. */
    protected final List<String> allMembers(String group) {
        return groups.getOrDefault(group, Set.of()).stream()
                .flatMap(member -> Stream.concat(Stream.of(member), allMembers(member).stream()))
                .toList();
    }

    protected final List<Logged> loggedSince(int position, String drive) {
        return log.stream()
                .skip(position)
                .filter(entry -> entry.drive().equals(drive))
                .toList();
    }

    /** Each token is good for one scope. */
    protected final Answer token(String scope, boolean deserved) {
        return deserved && isAuthenticated("Bearer " + TOKEN)
                ? Answer.ok(object("access_token", TOKEN + "~" + scope, "expires_in", 3600, "token_type", "Bearer"))
                : Answer.json(400, object("error", "invalid_grant", "error_description", "AADSTS700027: " + TOKEN));
    }

    protected final boolean hasToken(Call call, String scope) {
        String[] parts = call.header("Authorization").split("~", 2);
        return parts.length == 2 && isAuthenticated(parts[0]) && parts[1].equals(scope);
    }

    protected static Map<String, String> formOf(Call call) {
        return Stream.of(call.body().split("&", -1))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }

    /** A JWT's header and claims together, or nothing if {@link #KEYS} did not sign it. */
    protected static JsonNode verified(String jwt) {
        String[] parts = jwt.split("\\.", -1);
        Base64.Decoder decoder = Base64.getUrlDecoder();
        ObjectNode all = (ObjectNode) JSON.readTree(decoder.decode(parts[0]));
        try {
            boolean pss = all.path("alg").asString().equals("PS256");
            Signature signature = Signature.getInstance(pss ? "RSASSA-PSS" : "SHA256withRSA");
            if (pss) {
                signature.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
            }
            signature.initVerify(KEYS.getPublic());
            signature.update((parts[0] + "." + parts[1]).getBytes(UTF_8));
            return signature.verify(decoder.decode(parts[2]))
                    ? all.setAll((ObjectNode) JSON.readTree(decoder.decode(parts[1])))
                    : JSON.missingNode();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    protected static String pem(String label, byte[] bytes) {
        return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(bytes), label);
    }

    protected static String write(Path file, String text) {
        try {
            // A running source may be reading it.
            return (Files.exists(file) ? file : Files.writeString(file, text)).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    protected static Answer bytes(byte[] bytes) {
        return new Answer(200, Map.of("Content-Type", "application/octet-stream"), bytes);
    }

    /** As {@link #object}, without the fields that are null. */
    public static Map<String, Object> sparse(Object... fields) {
        Map<String, Object> object = object(fields);
        object.values().removeIf(Objects::isNull);
        return object;
    }

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }
}
