package dev.freshet.connectors.confluence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.sync.SyncRig;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ConfluenceDataCenterTest extends ConfluenceContract {
    ConfluenceDataCenterTest() {
        super(false);
    }

    @Test
    void shouldTakeA500ForASpacesPermissionsAsARefusal() {
        create("closed");
        start();
        wiki.intercept(
                call -> call.path().endsWith("/permissions"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(500, Map.of())));

        assertThat(rig.sync(false).readableBy(ADA)).isEmpty();
        SyncRig.until(() -> rig.failures().containsKey("access/space/PAY"));
    }
}
