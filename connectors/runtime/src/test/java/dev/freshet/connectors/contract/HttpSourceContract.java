package dev.freshet.connectors.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.sync.SourceChecks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/**
 * The contract of a source that mirrors its service's permissions.
 *
 * <p>The fake starts with two places, such as projects. Only {@link #ADA} can read the first, through a group or a
 * role, and only {@link #BOB} the second. The source is configured for both, without {@code readers}, and
 * {@link #create} uses the first.
 */
public abstract class HttpSourceContract extends SourceContract {
    /** Moves the item to the second place. It may get another id there. */
    protected abstract void move(String id);

    /** Lets only Bob read the item, and changes neither its version nor its date. */
    protected abstract void giveToBob(String id);

    /** Takes Ada out of the group or role that lets her into the first place. */
    protected abstract void expelAda();

    /** Whether the call asks who may read something, or who is in a group. */
    protected abstract boolean isPermissionsCall(FakeService.Call call);

    @Override
    protected List<Predicate<FakeService.Call>> callsToThrottle() {
        return List.of(this::isPermissionsCall, this::isLaterPage);
    }

    @Test
    void shouldFollowAMoveWithItsNewReaders() {
        create("stays");
        String id = create("mango");
        start();

        move(id);
        rig.sync(true);

        assertThat(textsFor(ADA)).contains("stays").doesNotContain("mango");
        assertThat(textsFor(BOB)).containsOnlyOnce("mango");
    }

    @Test
    void shouldFollowChangedReadersOfUnchangedContent() {
        String id = create("papaya");
        start();

        giveToBob(id);
        rig.sync(true);

        assertThat(rig.readableBy(ADA)).doesNotContain(id);
        assertThat(rig.readableBy(BOB)).contains(id);
    }

    @Test
    void shouldShutOutSomeoneWhoLeftTheGroupWithoutRepublishing() {
        String id = create("guava");
        List<String> writes = start().writes();

        expelAda();
        rig.sync(false);

        assertThat(rig.readableBy(ADA)).doesNotContain(id);
        assertThat(rig.writes()).isEqualTo(writes);
    }

    @Test
    void shouldUseFixedReadersWithoutAskingForPermissions() {
        String id = create("quince");

        start(Map.of("readers", List.of("user:" + BOB)));

        assertThat(rig.readableBy(BOB)).contains(id);
        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(service().calls()).noneMatch(this::isPermissionsCall);
    }

    @Test
    void shouldShowNothingToAnyoneWhilePermissionsCannotBeRead() {
        create("damson");
        service()
                .intercept(
                        this::isPermissionsCall,
                        Integer.MAX_VALUE,
                        call -> Optional.of(FakeService.Answer.json(403, Map.of())));

        start();

        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(rig.readableBy(BOB)).isEmpty();
        assertThat(rig.status().getLastError() != null || !rig.failures().isEmpty())
                .as("the cause is shown")
                .isTrue();
        assertThat(SourceChecks.run(definition(Map.of()))).anyMatch(check -> !check.ok());
    }
}
