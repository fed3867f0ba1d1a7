package dev.freshet.index;

import java.util.AbstractSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The ids of the access lists that admit one person: very many that seldom change, and the few that came since. An
 * index can therefore cache what it works out for the {@link #settled} ones, by their identity. Immutable.
 */
public final class AccessListSet extends AbstractSet<String> {
    public static final AccessListSet EMPTY = new AccessListSet(Set.of(), Set.of());

    private static final int MOST_RECENT = 256;

    private final Set<String> settled;
    private final Set<String> recent;

    private AccessListSet(Set<String> settled, Set<String> recent) {
        this.settled = settled;
        this.recent = recent;
    }

    public AccessListSet plus(Collection<String> ids) {
        List<String> added = ids.stream().filter(id -> !contains(id)).toList();
        if (added.isEmpty()) {
            return this;
        }
        Set<String> all = new HashSet<>(recent);
        all.addAll(added);
        if (all.size() <= MOST_RECENT) {
            return new AccessListSet(settled, Set.copyOf(all));
        }
        all.addAll(settled);
        return new AccessListSet(Set.copyOf(all), Set.of());
    }

    public Set<String> settled() {
        return settled;
    }

    public Set<String> recent() {
        return recent;
    }

    @Override
    public boolean contains(Object id) {
        return settled.contains(id) || recent.contains(id);
    }

    @Override
    public Iterator<String> iterator() {
        return Stream.concat(settled.stream(), recent.stream()).iterator();
    }

    @Override
    public int size() {
        return settled.size() + recent.size();
    }
}
