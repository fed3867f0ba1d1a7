package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The members of Entra's groups, at any depth, and of site groups, which hold people and Entra's groups. */
final class TenantGroups extends Members {
    private static final String GROUP = "group";
    private static final String OWNERS = "owners";
    private static final String SITE_GROUP = "site-group";
    private static final String EVERYONE = "everyone";
    private static final String WITH_GUESTS = "with-guests";

    /** Groups also list the groups, devices and applications in them. */
    private static final String USER = "#microsoft.graph.user";

    private final Tenant tenant;

    TenantGroups(Tenant tenant) {
        this.tenant = tenant;
        relyOn(tenant.siteGroups);
    }

    static String group(String id, boolean owners) {
        return (owners ? OWNERS : GROUP) + "/" + id;
    }

    static String siteGroup(String id, String siteUrl) {
        return SITE_GROUP + "/" + id + "/" + siteUrl;
    }

    static String everyone(boolean withGuests) {
        return EVERYONE + "/" + (withGuests ? WITH_GUESTS : "internal");
    }

    @Override
    protected Set<String> read(String kind, String id) throws IOException {
        return switch (kind) {
            case GROUP -> people("/groups/" + Request.encode(id) + "/transitiveMembers", true);
            case OWNERS -> people("/groups/" + Request.encode(id) + "/owners", true);
            case EVERYONE -> people("/users", id.equals(WITH_GUESTS));
            case SITE_GROUP -> siteGroupMembers(id.substring(0, id.indexOf('/')), id.substring(id.indexOf('/') + 1));
            default -> Set.of();
        };
    }

    /** SharePoint goes on naming groups that were deleted, and names administrator roles as if they were groups. */
    private Set<String> people(String path, boolean withGuests) throws IOException {
        Request request = tenant.graph
                .get(path)
                .query("$select", "mail,userPrincipalName,userType,accountEnabled")
                .query("$top", 999);
        Set<String> people = new HashSet<>();
        for (JsonNode user : tenant.allIfAny(request)) {
            if (!user.path("@odata.type").asString(USER).equals(USER)) {
                continue;
            }
            String name = text(user, "/userPrincipalName");
            if (name.isEmpty()) {
                throw new RefusedException("Graph hides who they are from an application without User.Read.All");
            }
            if (user.path("accountEnabled").asBoolean(false)
                    && (withGuests || text(user, "/userType").equals("Member"))) {
                Principals.emailOf(text(user, "/mail"), name, tenant.settings.accounts())
                        .ifPresent(people::add);
            }
        }
        return people;
    }

    private Set<String> siteGroupMembers(String id, String siteUrl) throws IOException {
        Grants members = new Principals(siteUrl, tenant.settings.accounts())
                .ofMembers(tenant.siteGroups.get(
                        siteUrl + "/groups/" + id,
                        () -> tenant.allAt(siteUrl, "/SiteGroups/GetById(" + id + ")/Users")));
        Set<String> people = new HashSet<>(members.people());
        for (String group : members.groups()) {
            // SharePoint lets no site group hold another, so there is no cycle to follow.
            if (!group.startsWith(SITE_GROUP)) {
                people.addAll(of(group));
            }
        }
        return people;
    }
}
