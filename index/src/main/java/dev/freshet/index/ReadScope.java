package dev.freshet.index;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a read may return: whatever any grant admits, and the filters leave. It applies inside the query, so a limit is filled from within it. */
public record ReadScope(List<Grant> grants, Filters filters) {
    public static final ReadScope EVERYTHING = of(List.of(new Grant(null, null)));

    /**
     * Groups belong to a workspace, so the same access list may admit a person in one and not in another.
     *
     * @param workspace null for all
     * @param accessLists the ids of the lists that admit the reader, or null for an administrator. Empty admits nothing.
     */
    public record Grant(
            @Nullable String workspace, @Nullable Set<String> accessLists) {
        public boolean covers(String name) {
            return workspace == null || workspace.equals(name);
        }

        public boolean admits(String name, String accessList) {
            return covers(name) && (accessLists == null || accessLists.contains(accessList));
        }
    }

    public static ReadScope of(List<Grant> grants) {
        return new ReadScope(grants, Filters.NONE);
    }

    public static ReadScope allOf(String workspace) {
        return of(List.of(new Grant(workspace, null)));
    }

    public boolean covers(String workspace) {
        return grants.stream().anyMatch(grant -> grant.covers(workspace));
    }

    public boolean admits(String workspace, String accessList) {
        return grants.stream().anyMatch(grant -> grant.admits(workspace, accessList));
    }

    public ReadScope with(Filters other) {
        return new ReadScope(grants, other);
    }

    public ReadScope narrowed(UnaryOperator<Filters> change) {
        return with(change.apply(filters));
    }
}
