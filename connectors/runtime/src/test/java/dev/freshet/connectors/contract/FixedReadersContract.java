package dev.freshet.connectors.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.connectors.TestExtractor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The contract of a source whose service shows no permissions. Its settings give {@link #ADA} as the one reader. */
public abstract class FixedReadersContract extends SourceContract {
    @Test
    void shouldRefuseToStartWithoutReaders() {
        Map<String, Object> settings = new HashMap<>(settings());
        settings.remove("readers");

        assertThatThrownBy(() -> rig.start(settings, folder, TestExtractor.create()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("'readers' is required");
    }

    @Test
    void shouldFollowAChangedReadersSetting() {
        String id = create("quince");
        start();

        start(Map.of("readers", List.of("user:" + BOB)));

        assertThat(rig.readableBy(BOB)).contains(id);
        assertThat(rig.readableBy(ADA)).isEmpty();
    }
}
