package dev.freshet.index;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a read may return. It applies inside the query, so a limit is filled from within it.
 *
 * @param accessLists the ids of the lists that admit the reader, or null for an administrator. Empty admits nothing.
 */
public record Scope(Set<String> workspaces, @Nullable Set<String> accessLists, Filters filters) {
    public static Scope allOf(String workspace) {
        return new Scope(Set.of(workspace), null, Filters.NONE);
    }

    public Scope with(Filters narrower) {
        return new Scope(workspaces, accessLists, narrower);
    }
}
