package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Members;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** The members of Google groups, from the Directory API, which flattens nested groups itself. */
final class GoogleGroups extends Members {
    private static final String GROUP = "group";

    /** A member that stands for all of an organisation's users. */
    private static final String ORGANISATION = "organisation";

    private static final String DRIVE = "drive";

    private final GoogleApi google;

    GoogleGroups(GoogleApi google) {
        this.google = google;
    }

    static String drive(String id) {
        return DRIVE + "/" + id;
    }

    static String group(String address) {
        return GROUP + "/" + address;
    }

    @Override
    protected Set<String> read(String kind, String id) throws IOException {
        if (kind.equals(DRIVE)) {
            Grants grants = PermissionReader.membersOf(id, google);
            Set<String> people = new HashSet<>(grants.people());
            for (String group : grants.groups()) {
                people.addAll(of(group));
            }
            return people;
        }
        return kind.equals(ORGANISATION) ? usersOf(id) : membersOf(id);
    }

    private Set<String> membersOf(String group) throws IOException {
        Supplier<Request> request = () -> google.groups
                .get("/groups/" + Request.encode(group) + "/members")
                .query("includeDerivedMembership", true)
                .query("maxResults", 200);
        Set<String> people = new HashSet<>();
        for (JsonNode member : GoogleApi.all(google.groups, request, "members")) {
            String type = text(member, "/type");
            // Members from outside the organisation have no status.
            boolean active = !member.has("status") || text(member, "/status").equals("ACTIVE");
            if (type.equals("CUSTOMER")) {
                people.addAll(of(ORGANISATION + "/" + text(member, "/id")));
            } else if (type.equals("USER") && active && text(member, "/email").contains("@")) {
                people.add(text(member, "/email"));
            }
        }
        return people;
    }

    private Set<String> usersOf(String customer) throws IOException {
        Supplier<Request> request = () -> google.users
                .get("/users")
                .query("customer", customer)
                .query("maxResults", 500)
                .query("fields", "nextPageToken,users(primaryEmail,suspended,archived)");
        return GoogleApi.all(google.users, request, "users").stream()
                .filter(user -> !user.path("suspended").asBoolean(false)
                        && !user.path("archived").asBoolean(false))
                .map(user -> text(user, "/primaryEmail"))
                .filter(address -> address.contains("@"))
                .collect(Collectors.toSet());
    }
}
