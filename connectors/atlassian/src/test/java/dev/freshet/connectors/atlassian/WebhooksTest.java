package dev.freshet.connectors.atlassian;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.SourceAction;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WebhooksTest {
    @Test
    void shouldSayWhatJirasEventsMayHaveChanged() {
        assertThat(read("jira", "{'webhookEvent': 'comment_deleted', 'issue': {'id': '7'}}"))
                .isEqualTo(Webhook.News.of(List.of("7")));
        assertThat(read("jira", "{'webhookEvent': 'project_archived'}")).isEqualTo(Webhook.News.scan(true));
        assertThat(read("jira", "{'webhookEvent': 'jira:issue_updated', 'issue': {'id': '../myself'}}"))
                .isEqualTo(Webhook.News.NONE);
    }

    @Test
    void shouldAskForAFullListingWhenAPageMoves() {
        assertThat(read("confluence", "{'event': 'page_moved', 'page': {'id': 7}}"))
                .isEqualTo(new Webhook.News(List.of("page/7"), Optional.of(SourceAction.FULL_SYNC)));
        assertThat(read("confluence", "{'event': 'comment_created', 'comment': {'id': 8}}"))
                .isEqualTo(Webhook.News.scan(false));
    }

    @Test
    void shouldRefuseABodyThatIsNotJsonWithoutQuotingIt() {
        assertThatThrownBy(() -> read("jira", "salaries"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageNotContaining("salaries");
    }

    private static Webhook.News read(String type, String body) {
        Map<String, String> settings =
                Map.of("type", type, "url", "http://127.0.0.1", "token", "a-token", "webhook-secret", "a-secret");
        try (Extractor extractor = TestExtractor.create()) {
            return SourceDefinition.read("test", Section.of(settings, Map.of()), Path.of("unused"), extractor)
                    .source()
                    .webhook()
                    .orElseThrow()
                    .read(name -> Optional.empty(), body.replace('\'', '"').getBytes(UTF_8));
        }
    }
}
