package dev.freshet.query.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.index.ReadScope;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.AccessList;
import dev.freshet.schemas.avro.Group;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Resolves a person to their current groups, and those to the access lists that admit them. Thread-safe. */
public final class Permissions {
    /** Stands for every workspace that the caller is a member of. */
    public static final String ALL_WORKSPACES = "*";

    private static final int CACHED_CALLERS = 1000;

    private record Question(Caller caller, String workspace, long groupsVersion, long listsVersion) {}

    private final TopicTable<AccessList> accessLists;
    private final TopicTable<Group> groups;
    /** Keyed by the tables' versions, so an answer is never used after either has changed. */
    private final Cache<Question, Set<String>> answers = Caffeine.newBuilder()
            .maximumSize(CACHED_CALLERS)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    public Permissions(TopicTable<AccessList> accessLists, TopicTable<Group> groups) {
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
        Question question = new Question(caller, workspace, groups.version(), accessLists.version());
        return new ReadScope.Grant(workspace, answers.get(question, this::listsAdmitting));
    }

    private Set<String> listsAdmitting(Question question) {
        Caller caller = question.caller();
        Set<String> principals = new HashSet<>(Set.of(Readers.EVERYONE, Readers.user(caller.user())));
        int at = caller.user().lastIndexOf('@');
        if (at > 0) {
            principals.add(Readers.domain(caller.user().substring(at + 1)));
        }
        caller.groups().forEach(group -> principals.add(Readers.group(group)));
        groups.rows().values().stream()
                .filter(group -> group.getWorkspace().equals(question.workspace())
                        && group.getMembers().contains(caller.user()))
                .forEach(group -> principals.add(Readers.group(group.getName())));
        return accessLists.rows().entrySet().stream()
                .filter(list -> admits(list.getValue(), principals))
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static boolean admits(AccessList list, Set<String> principals) {
        return !list.getConditions().isEmpty()
                && list.getConditions().stream()
                        .allMatch(condition -> condition.stream().anyMatch(principals::contains));
    }
}
