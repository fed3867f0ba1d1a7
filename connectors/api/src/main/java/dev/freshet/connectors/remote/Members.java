package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** One reading of a service's groups, in which each is asked for once, however many others contain it. Not thread-safe. */
public abstract class Members {
    private final Map<String, Set<String>> known = new HashMap<>();
    private final Map<String, String> refusals = new TreeMap<>();

    /** The members' e-mail addresses. */
    protected abstract Set<String> read(String kind, String id) throws IOException;

    /**
     * A group that the token may not read has no members.
     *
     * @param group a kind, a slash and an id
     */
    public final Set<String> of(String group) throws IOException {
        Set<String> members = known.get(group);
        if (members == null) {
            int slash = group.indexOf('/');
            try {
                members = read(group.substring(0, slash), group.substring(slash + 1));
            } catch (RefusedException e) {
                refusals.put(group, "Its members cannot be read, so it lets nobody in: " + e.getMessage());
                members = Set.of();
            }
            known.put(group, members);
        }
        return members;
    }

    final Map<String, String> refusals() {
        return refusals;
    }

    /** @param rights what to grant if the group, or one within it, cannot be read */
    public final Check check(String what, String group, String rights) throws IOException {
        int people = of(group).size();
        if (!refusals.isEmpty()) {
            String causes = refusals.toString();
            // So that the next check meets again only the refusals that concern it.
            known.clear();
            refusals.clear();
            return Check.failed(what, rights + ", or set 'readers'. " + causes);
        }
        return Check.passed(what, people + " with a known e-mail address");
    }
}
