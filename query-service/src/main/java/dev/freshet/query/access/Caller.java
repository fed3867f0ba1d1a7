package dev.freshet.query.access;

import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.SourceKey;
import java.util.Set;

/**
 * The person or program behind a request.
 *
 * @param groups those that the token names. Groups that list the person are looked up afresh for each read.
 */
public record Caller(String user, Set<String> groups, Set<String> workspaces, boolean admin) {
    public Caller {
        user = PrincipalNames.ofUser(user);
    }

    /** Where a door looks when it is not told: in all of a person's workspaces, and in an admin's default one. */
    public String usualWorkspace() {
        return admin
                ? SourceKey.DEFAULT_WORKSPACE
                : workspaces.size() == 1 ? workspaces.iterator().next() : Permissions.ALL_WORKSPACES;
    }

    public void requireAdmin() {
        if (!admin) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "This needs an admin token");
        }
    }

    public void requireMemberOf(String workspace) {
        if (!admin && !workspaces.contains(workspace)) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "This token is not for the workspace '" + workspace + "'");
        }
    }
}
