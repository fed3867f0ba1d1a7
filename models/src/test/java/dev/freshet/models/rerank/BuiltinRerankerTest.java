package dev.freshet.models.rerank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.models.hub.ModelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** This module is built without the model, as the whole is where the hub cannot be reached. */
class BuiltinRerankerTest {
    @Test
    void shouldSayThatItIsMissingAndHowToAddIt() {
        assertThatThrownBy(() -> Rerankers.open(new RerankSpec.Builtin(16, Duration.ofSeconds(1))))
                .isInstanceOf(RerankException.class)
                .hasMessageContainingAll("is missing", "provider: local", BuiltinReranker.NAME);
    }

    @Test
    void shouldPutNothingInTheArchiveThatIsNotTheVeryModel(@TempDir Path fetched, @TempDir Path classes)
            throws IOException {
        Files.writeString(fetched.resolve("config.json"), "{\"model_type\": \"bert\"}");

        assertThatThrownBy(() -> BuiltinReranker.install(ModelFiles.in(fetched), classes))
                .hasMessageContaining("SHA-256");
        assertThat(classes).isEmptyDirectory();
    }
}
