package dev.freshet.connectors.notion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class RichTextTest {
    @Test
    void shouldLeaveOutWhatIsStruck() {
        String runs = """
                [{"plain_text": "Due in "}, {"plain_text": "sixty ", "annotations": {"strikethrough": true}}, {"plain_text": "thirty days"}]""";

        assertThat(RichText.inline(JsonMapper.shared().readTree(runs))).isEqualTo("Due in thirty days");
    }
}
