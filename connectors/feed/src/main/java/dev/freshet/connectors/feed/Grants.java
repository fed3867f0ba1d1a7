package dev.freshet.connectors.feed;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.remote.Access;
import dev.freshet.schemas.Readers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Those to whom something is shared. Not thread-safe. */
public final class Grants {
    private final Set<String> people = new HashSet<>();
    private final Set<String> groups = new TreeSet<>();
    private final Set<String> audiences = new HashSet<>();
    private final List<Grants> conditions = new ArrayList<>();
    private Optional<Map.Entry<String, Grants>> container = Optional.empty();
    private Instant firstExpiry = Instant.MAX;

    public void person(String email) {
        people.add(email);
    }

    /** @param name as {@link Members#of} takes it */
    public void group(String name) {
        groups.add(name);
    }

    public void domain(String name) {
        audiences.add(Readers.domain(name));
    }

    public void everyone() {
        audiences.add(Readers.EVERYONE);
    }

    /** Lets in only those whom the others let in too. */
    public void limitTo(Grants others) {
        conditions.add(others);
        expireAt(others.firstExpiry);
    }

    /**
     * Whether a grant is still in force, in which case its end is noted. An end that cannot be understood has come.
     *
     * @param expiry points to the grant's end, which is absent or in the year 1 if it has none
     */
    public boolean noteIfInForce(JsonNode grant, String expiry) {
        if (text(grant, expiry).isEmpty() || text(grant, expiry).startsWith("0001-")) {
            return true;
        }
        Instant end = time(grant, expiry);
        if (end == null || !end.isAfter(Instant.now())) {
            return false;
        }
        expireAt(end);
        return true;
    }

    private void expireAt(Instant end) {
        firstExpiry = Collections.min(List.of(firstExpiry, end));
    }

    public Set<String> people() {
        return Collections.unmodifiableSet(people);
    }

    public Set<String> groups() {
        return Collections.unmodifiableSet(groups);
    }

    /**
     * Those who are granted the whole drive must also be in its group, so that leaving it shuts them out of every file at
     * once. The group never lets in anyone whom the file itself does not name.
     */
    public void within(String group, Grants ofContainer) {
        container = Optional.of(Map.entry(group, ofContainer));
    }

    private Optional<Readers> containerCondition(Access access) {
        return container
                .filter(drive -> !Collections.disjoint(people, drive.getValue().people)
                        || !Collections.disjoint(groups, drive.getValue().groups))
                .map(drive -> {
                    Grants others = new Grants();
                    others.audiences.addAll(audiences);
                    people.stream()
                            .filter(person -> !drive.getValue().people.contains(person))
                            .forEach(others::person);
                    groups.stream()
                            .filter(group -> !drive.getValue().groups.contains(group))
                            .forEach(others::group);
                    others.group(drive.getKey());
                    return others.toReaders(access);
                });
    }

    Optional<Instant> firstExpiry() {
        return Optional.of(firstExpiry).filter(Instant.MAX::isAfter);
    }

    Readers toReaders(Access access) {
        List<String> principals = new ArrayList<>(audiences);
        people.forEach(email -> principals.add(Readers.user(email)));
        groups.forEach(name -> principals.add(access.group(name)));
        return Stream.concat(
                        conditions.stream().map(others -> others.toReaders(access)),
                        containerCondition(access).stream())
                .reduce(Readers.anyOf(principals), Readers::and);
    }
}
