package dev.freshet.connectors.drive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class DocumentTextTest {
    @Test
    void shouldLeaveOutWhatIsStruckAndKeepAnExponent() throws IOException {
        String document = """
                {"tabs": [{"documentTab": {"body": {"content": [{"paragraph": {"elements": [
                  {"textRun": {"content": "Up to "}},
                  {"textRun": {"content": "500 ", "textStyle": {"strikethrough": true}}},
                  {"textRun": {"content": "10"}},
                  {"textRun": {"content": "6", "textStyle": {"baselineOffset": "SUPERSCRIPT"}}},
                  {"textRun": {"content": " cells"}}]}}]}}}]}""";

        assertThat(DocumentText.of(JsonMapper.shared().readTree(document)).text())
                .contains("Up to 10^6 cells");
    }
}
