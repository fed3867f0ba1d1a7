package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Grants;
import dev.freshet.connectors.remote.Accounts;
import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Reads the ways in which Graph and SharePoint name those who may read, in one site. What is not known is nobody. */
record Principals(String siteUrl, Accounts accounts) {
    private static final Set<String> READING_ROLES = Set.of("read", "write", "owner", "sp.full control");
    private static final Pattern PERSON = Pattern.compile("i:0#\\.f\\|membership\\|(.+)");
    private static final Pattern GROUP =
            Pattern.compile("c:0[to]\\.c\\|(?:tenant|federateddirectoryclaimprovider)\\|([0-9a-f-]{36})(_o)?");
    private static final String ALL_INTERNAL = "c:0-.f|rolemanager|spo-grid-all-users";
    private static final String ALL = "c:0(.s|true";
    private static final int SITE_GROUP_TYPE = 8;

    /** The right to view items, in the low half of a permission mask. Limited Access lacks it. */
    private static final long VIEW_ITEMS = 1;

    /** From Graph's permissions of a file. Only a link for specific people grants anything. */
    Grants ofPermissions(List<JsonNode> permissions) throws IOException {
        Grants grants = new Grants();
        for (JsonNode permission : permissions) {
            List<String> roles = Json.texts(permission.path("roles"), "");
            if ((!permission.hasNonNull("link")
                            || text(permission, "/link/scope").equals("users"))
                    && roles.stream().anyMatch(READING_ROLES::contains)
                    && grants.noteIfInForce(permission, "/expirationDateTime")) {
                addIdentity(permission.path("grantedToV2"), roles.contains("owner"), grants);
                for (JsonNode identity : permission.path("grantedToIdentitiesV2")) {
                    addIdentity(identity, roles.contains("owner"), grants);
                }
            }
        }
        return grants;
    }

    /** Only the login name tells a group's owners from its members, so it comes first. */
    private void addIdentity(JsonNode identity, boolean owner, Grants grants) throws IOException {
        String login = text(identity, "/siteUser/loginName");
        if (identity.hasNonNull("siteGroup")) {
            addSiteGroup(text(identity, "/siteGroup/id"), text(identity, "/siteGroup/loginName"), grants);
        } else if (!login.isEmpty()) {
            String shown = text(identity, identity.at("/user/email").isString() ? "/user/email" : "/siteUser/email");
            addLogin(login, shown, grants);
        } else if (!text(identity, "/group/id").isEmpty()) {
            grants.group(TenantGroups.group(text(identity, "/group/id"), owner));
        } else {
            accounts.emailOfReader(
                            text(identity, "/user/displayName"),
                            text(identity, "/user/email"),
                            text(identity, "/user/id"))
                    .ifPresent(grants::person);
        }
    }

    /** From SharePoint's role assignments of a page. */
    Grants ofRoleAssignments(List<JsonNode> assignments) throws IOException {
        return ofMembers(assignments.stream()
                .filter(assignment -> assignment
                        .path("RoleDefinitionBindings")
                        .valueStream()
                        .anyMatch(role -> (role.at("/BasePermissions/Low").asLong(0) & VIEW_ITEMS) != 0))
                .map(assignment -> assignment.path("Member"))
                .toList());
    }

    /** From SharePoint's principals, such as a site group's members. */
    Grants ofMembers(List<JsonNode> members) throws IOException {
        Grants grants = new Grants();
        for (JsonNode member : members) {
            if (member.path("PrincipalType").asInt(0) == SITE_GROUP_TYPE) {
                addSiteGroup(text(member, "/Id"), text(member, "/LoginName"), grants);
            } else if (grants.noteIfInForce(member, "/Expiration")) {
                addLogin(text(member, "/LoginName"), text(member, "/Email"), grants);
            }
        }
        return grants;
    }

    /** SharePoint keeps the users of each sharing link in a group of its own. */
    private void addSiteGroup(String id, String name, Grants grants) {
        if (id.matches("\\d{1,10}") && !name.startsWith("SharingLinks.")) {
            grants.group(TenantGroups.siteGroup(id, siteUrl));
        }
    }

    private void addLogin(String loginName, String shownAddress, Grants grants) throws IOException {
        String login = loginName.toLowerCase(Locale.ROOT);
        Matcher person = PERSON.matcher(login);
        Matcher group = GROUP.matcher(login);
        if (person.matches()) {
            emailOf(shownAddress, person.group(1), accounts).ifPresent(grants::person);
        } else if (group.matches()) {
            grants.group(TenantGroups.group(group.group(1), group.group(2) != null));
        } else if (login.startsWith(ALL_INTERNAL) || login.equals(ALL)) {
            grants.group(TenantGroups.everyone(login.equals(ALL)));
        }
    }

    /** Someone without a mailbox goes by their user principal name. */
    static Optional<String> emailOf(String mail, String principalName, Accounts accounts) throws IOException {
        return accounts.emailOf(mail.isEmpty() ? principalName : mail, principalName);
    }
}
