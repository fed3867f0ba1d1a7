package dev.freshet.query.access;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.freshet.index.AccessListSet;
import dev.freshet.index.ReadScope;
import dev.freshet.kafka.access.AccessLists;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.Group;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves a person to their current groups, and those to the access lists that admit them. Thread-safe. */
public final class Permissions {
    /** Stands for every workspace that the caller is a member of. */
    public static final String ALL_WORKSPACES = "*";

    private static final int CACHED_CALLERS = 1000;

    /** In list ids, over all people. */
    private static final long CACHED_LISTS = 8_000_000;

    private record Membership(Caller caller, String workspace, long groupsVersion) {}

    /** @param upTo how far through the lists it has been worked out */
    private record Admitted(AccessListSet lists, long upTo) {}

    private final AccessLists accessLists;
    private final TopicTable<Group> groups;

    /** Keyed by the table's version, so an answer is never used after a group has changed. */
    private final Cache<Membership, Set<String>> principals = Caffeine.newBuilder()
            .maximumSize(CACHED_CALLERS)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    /** By principals. A list never changes, so only those that are new since need looking at. */
    private final Cache<Set<String>, Admitted> admitted = Caffeine.newBuilder()
            .maximumWeight(CACHED_LISTS)
            .<Set<String>, Admitted>weigher(
                    (who, answer) -> 100 + who.size() + answer.lists().size())
            // Even while in use, so that lists that were collected are forgotten.
            .expireAfter(Expiry.<Set<String>, Admitted>creating((who, answer) -> Duration.ofHours(1)))
            .build();

    public Permissions(AccessLists accessLists, TopicTable<Group> groups) {
        this.accessLists = accessLists;
        this.groups = groups;
    }

    /** The one way to a {@link ReadScope}, for every door. */
    public ReadScope scopeOf(Caller caller, String workspace) {
        if (workspace.equals(ALL_WORKSPACES)) {
            return caller.admin()
                    ? ReadScope.EVERYTHING
                    : ReadScope.of(caller.workspaces().stream()
                            .sorted()
                            .map(name -> grant(caller, name))
                            .toList());
        }
        caller.requireMemberOf(workspace);
        return caller.admin() ? ReadScope.allOf(workspace) : ReadScope.of(List.of(grant(caller, workspace)));
    }

    private ReadScope.Grant grant(Caller caller, String workspace) {
        Set<String> who = principals.get(new Membership(caller, workspace, groups.version()), this::principalsOf);
        return new ReadScope.Grant(
                workspace,
                requireNonNull(admitted.asMap().compute(who, this::update)).lists());
    }

    private Admitted update(Set<String> who, @Nullable Admitted known) {
        Admitted before = requireNonNullElse(known, new Admitted(AccessListSet.EMPTY, 0));
        AccessLists.Matches matches = accessLists.admitting(who, before.upTo());
        return new Admitted(before.lists().plus(matches.ids()), matches.upTo());
    }

    private Set<String> principalsOf(Membership membership) {
        Caller caller = membership.caller();
        Set<String> principals = new HashSet<>(Set.of(Readers.EVERYONE, Readers.user(caller.user())));
        int at = caller.user().lastIndexOf('@');
        if (at > 0) {
            principals.add(Readers.domain(caller.user().substring(at + 1)));
        }
        caller.groups().forEach(group -> principals.add(Readers.group(group)));
        groups.rows().values().stream()
                .filter(group -> group.getWorkspace().equals(membership.workspace())
                        && group.getMembers().contains(caller.user()))
                .forEach(group -> principals.add(Readers.group(group.getName())));
        return Set.copyOf(principals);
    }
}
