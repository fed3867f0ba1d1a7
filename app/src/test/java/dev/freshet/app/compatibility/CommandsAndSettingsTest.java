package dev.freshet.app.compatibility;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("dev.freshet.app.compatibility.Release#all")
class CommandsAndSettingsTest {
    private final Release release;

    CommandsAndSettingsTest(Release release) {
        this.release = release;
    }

    @Test
    void shouldKeepEveryCommandAndFlag() throws IOException {
        Offers.assertKept(release.file("commands.txt"), Parsers.commands());
    }

    @Test
    void shouldTakeEveryExampleAndReadEverySetting(@TempDir Path folder) throws IOException {
        Offers.assertKept(release.file("settings.txt"), Parsers.settings(release.file("examples.yaml"), folder));
    }
}
