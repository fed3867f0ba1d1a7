package dev.freshet.connectors.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SourceDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Here, and not in the runtime, because a plug-in can clash with a built-in source only where there is one. */
class SourceTypesTest {
    private static final String CODE = """
            import dev.freshet.backbone.config.Section;
            import dev.freshet.connectors.*;

            public class Extra implements SourceType {
                private int configured;

                public String name() { return "extra"; }

                public Configured configure(Section settings, SourceContext context) {
                    return new Configured("number " + ++configured, () -> null);
                }

                public static class Folder extends Extra {
                    public String name() { return "folder"; }
                }

                public static class Throwing extends Extra {
                    public Throwing() { throw new IllegalStateException("No licence"); }
                }

                public static class Needy extends Extra {
                    public Configured configure(Section settings, SourceContext context) {
                        return new Configured(new Library().toString(), () -> null);
                    }
                }
            }

            class Library {}
            """;

    private static PluginJar plugin;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path scratch) throws IOException {
        plugin = PluginJar.compile("Extra", CODE, scratch);
        Files.delete(plugin.classes().resolve("Library.class"));
    }

    @Test
    void shouldLoadAPluginBesideTheFileOnceForAllSources() throws IOException {
        plugin.writeTo(folder.resolve("plugins/extra.jar"));
        Files.writeString(folder.resolve("plugins/README.txt"), "Not a jar");
        Files.writeString(folder.resolve("plugins/._extra.jar"), "Left by a Mac");

        assertThat(read("sources: { a: { type: extra }, b: { type: extra } }"))
                .extracting(source -> source.source().location())
                .containsExactly("number 1", "number 2");
    }

    @Test
    void shouldLookInTheArchiveAndBesideTheFileUnlessAFolderIsNamed() throws IOException {
        Path beside = plugin.writeTo(folder.resolve("plugins/a.jar")).toRealPath();
        Path archived = plugin.writeTo(folder.resolve("home/plugins/b.jar")).toRealPath();
        Path named = plugin.writeTo(folder.resolve("mine/c.jar")).toRealPath();
        Optional<Path> home = Optional.of(folder.resolve("home"));

        assertThat(PluginFolders.jars(file("{}"), home)).containsExactly(archived, beside);
        assertThat(PluginFolders.jars(file("{}"), Optional.of(folder))).containsExactly(beside);
        assertThat(PluginFolders.jars(file("plugins: mine"), home)).containsExactly(named);
        assertThat(PluginFolders.jars(Section.of(Map.of(), Map.of()), home)).containsExactly(archived);
    }

    @Test
    void shouldLoadFromAFolderThatAnyoneMayWriteToOnlyIfItIsNamed() throws IOException {
        plugin.writeTo(folder.resolve("plugins/extra.jar"));
        Files.setPosixFilePermissions(folder.resolve("plugins"), PosixFilePermissions.fromString("rwxrwxrwx"));

        assertRefused("{}", "'plugins' must be set", "anyone may write");
        assertThat(read("{ plugins: plugins, sources: { a: { type: extra } } }"))
                .hasSize(1);
    }

    @Test
    void shouldRefuseAMissingFolder() {
        assertRefused("plugins: absent", "'plugins' is " + folder.resolve("absent"), "not a folder");
    }

    @Test
    void shouldNameABrokenJarAndItsFault() throws IOException {
        Path jar = folder.resolve("plugins/extra.jar");

        plugin.declaring("Absent").writeTo(jar);
        assertRefused("{}", "extra.jar cannot be loaded", "Absent not found");
        plugin.declaring("Extra$Throwing").writeTo(Files.move(jar, jar.resolveSibling("throwing.jar")));
        assertRefused("{}", "throwing.jar cannot be loaded", "No licence");
        plugin.declaring("").writeTo(folder.resolve("empty/library.jar"));
        assertRefused("plugins: empty", "library.jar names no source type");
        Files.writeString(folder.resolve("empty/half.jar"), "PK");
        assertRefused("plugins: empty", "half.jar cannot be read as a jar");
        plugin.declaring("Extra$Needy").writeTo(folder.resolve("needy/needy.jar"));
        assertRefused(
                "{ plugins: needy, sources: { a: { type: extra } } }", "'sources.a'", "lacks a library", "Library");
    }

    @Test
    void shouldRefuseTwoTypesOfOneName() throws IOException {
        plugin.writeTo(folder.resolve("plugins/extra-1.jar"));
        plugin.writeTo(folder.resolve("plugins/extra-2.jar"));
        plugin.declaring("Extra$Folder").writeTo(folder.resolve("other/folder.jar"));

        assertRefused("{}", "'extra' is in both", "extra-1.jar", "extra-2.jar");
        assertRefused("plugins: other", "'folder' is in both Freshet itself and", "folder.jar");
    }

    private void assertRefused(String yaml, String... words) {
        assertThatThrownBy(() -> read(yaml)).isInstanceOf(ConfigException.class).hasMessageContainingAll(words);
    }

    private List<SourceDefinition> read(String yaml) throws IOException {
        Section root = file(yaml);
        try (Extractor extractor = TestExtractor.create()) {
            return SourceDefinition.readAll(root.section("sources"), SourceTypes.load(root), folder, extractor);
        }
    }

    private Section file(String yaml) throws IOException {
        return Section.load(Files.writeString(folder.resolve("freshet.yaml"), yaml), Map.of());
    }
}
