package dev.freshet.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EmbeddingInputTest {
    @Test
    void shouldPutTheTitleAndSectionFirstWithoutRepeats() {
        assertThat(EmbeddingInput.of("Leave", List.of("Leave", "Sick days"), "text"))
                .isEqualTo("Leave > Sick days\n\ntext");
        assertThat(EmbeddingInput.of(" ", List.of(), "text")).isEqualTo("text");
    }

    @Test
    void shouldCutALongTitleBeforeTheHeadings() {
        assertThat(EmbeddingInput.of("é".repeat(1000), List.of("Sick days"), "text"))
                .isEqualTo("é".repeat(90) + " > Sick days\n\ntext");
    }
}
