package dev.freshet.query.access;

import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.error.Refusal;
import dev.freshet.schemas.avro.Group;
import java.util.Comparator;
import java.util.List;

/** Group membership, by workspace. A change takes effect with the next read, and touches no document. */
public final class Groups {
    private final TopicTable<Group> table;

    public Groups(TopicTable<Group> table) {
        this.table = table;
    }

    public void set(String workspace, String name, List<String> members) {
        List<String> emails = members.stream()
                .map(member -> PrincipalNames.ofUser(PrincipalNames.check("members", member)))
                .distinct()
                .sorted()
                .toList();
        String group = PrincipalNames.check("name", name).strip();
        if (table.get(workspace + "/" + group).map(Group::getSource).isPresent()) {
            throw new Refusal(Refusal.Reason.CONFLICT, "This group is mirrored from a source, and is changed there");
        }
        table.put(workspace + "/" + group, emails.isEmpty() ? null : new Group(workspace, group, emails, null));
    }

    public List<Group> list(String workspace) {
        return table.rows().values().stream()
                .filter(group -> group.getWorkspace().equals(workspace))
                .sorted(Comparator.comparing(Group::getName))
                .toList();
    }
}
