package dev.freshet.connectors.jira;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.schemas.avro.SourceState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class JiraDataCenterTest extends JiraContract {
    JiraDataCenterTest() {
        super(false);
    }

    @Test
    void shouldShowASecuredIssueToNobodyAndSayWhy() {
        String open = create("open");
        jira.secure(create("secured"), List.of(jira.holder("user", "ada")));

        assertThat(start().readableBy(ADA)).containsExactly(open);
        assertThat(rig.failures().values()).singleElement().asString().contains("security level");
    }

    @Test
    void shouldTakeASignInPageForAFailure() {
        String id = create("kept");
        start();
        jira.intercept(
                call -> true,
                Integer.MAX_VALUE,
                call -> Optional.of(
                        new FakeService.Answer(200, Map.of("Content-Type", "text/html"), "<p>Log in".getBytes(UTF_8))));

        assertThat(rig.sync(true).status().getState()).isEqualTo(SourceState.FAILING);
        assertThat(rig.readableBy(ADA)).containsExactly(id);
    }
}
