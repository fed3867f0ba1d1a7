package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/**
 * A source that is made of {@link Part}s. The runtime schedules them: polls never wait for a listing, a part that fails
 * holds up no other, and each one's place is stored. It mirrors every group that an item's readers name, each on its own.
 * All methods may be called on several threads at once.
 */
public abstract class CompositeSource implements Source {
    /**
     * @param problems why each place that should be among the parts is not, by the id to list it under
     * @param complete false if the service failed to say whether some part is there
     */
    public record Survey(List<Part> parts, Map<String, String> problems, boolean complete) {}

    protected final SourceContext context;
    protected final Access access;
    private volatile Optional<Hints> hints = Optional.empty();

    protected CompositeSource(SourceContext context) {
        this.context = context;
        this.access = new Access(context);
    }

    /** Proves that the credentials work, and says whose they are. */
    public abstract String authenticate() throws IOException;

    /** As {@link #fetch}. An id of any other form than the source's own is gone. */
    protected abstract Optional<Item> read(String id) throws IOException;

    /** Tries the rights, once the credentials have been found good. */
    protected abstract void checkRights(List<Check> checks) throws IOException;

    /**
     * Finds the parts, before each round of polls. The documents of one that is gone are fetched, and deleted if gone.
     *
     * @param afresh whether nothing that was found earlier should be taken on trust
     */
    public abstract Survey survey(boolean afresh) throws IOException;

    /** How much of what a {@link GrantCache} holds is to be read again. */
    public enum Refresh {
        NONE,
        OLDEST,
        ALL
    }

    /** Begins one reading of groups. */
    public abstract Members members(Refresh refresh);

    /** Hears, before the first survey, of the checkpoint that the source saved before it had parts. */
    public void inherit(JsonNode checkpoint) {}

    /** The most requests that listings should make in one {@code list-interval}. Beyond it, they come less often. */
    public int requestsPerListInterval() {
        return 600;
    }

    /** Called before the first of a round of listings, and after its last. */
    public final void listingsBegin() {
        access.doubtProblems();
    }

    public final void listingsEnded() {
        access.dropDoubtedProblems();
    }

    /** What {@link Access#report} has been told, by the id to list it under. */
    public final Map<String, String> problems() {
        Map<String, String> problems = new TreeMap<>();
        access.problems().forEach((subject, cause) -> problems.put(problemId(subject), cause));
        return problems;
    }

    public static String problemId(String subject) {
        return RemoteCalls.PROBLEM + subject;
    }

    /** Lists, or takes off the list, an entry that a {@link Pager} had to leave out. */
    public final void noteLeftOut(String listing, Optional<String> cause) {
        cause.ifPresentOrElse(
                found -> access.report(
                        "listing/" + listing, "An entry breaks any page that it is on, and was passed over: " + found),
                () -> access.resolve("listing/" + listing));
    }

    /** The runtime scans each part, and never the whole. */
    @Override
    public final void scan(Scan scan) {
        throw new UnsupportedOperationException("A composite source is scanned part by part");
    }

    protected final Optional<Hints> hints() {
        return hints;
    }

    @Override
    public final void watch(Hints runtime) {
        hints = Optional.of(runtime);
    }

    @Override
    public final Optional<Item> fetch(String id) throws IOException {
        return RemoteCalls.fetch(id, () -> read(id));
    }

    @Override
    public final List<Check> check() throws IOException {
        return RemoteCalls.check(this::authenticate, this::checkRights);
    }

    @Override
    public boolean isAnswering() {
        return RemoteCalls.succeeds(this::authenticate);
    }
}
