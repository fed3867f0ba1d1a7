package dev.freshet.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PluginApiTest {
    private static final String RELEASES = "dev.freshet.app.compatibility.Release#all";
    private static final String AVRO_JAR = Stream.of(Installation.CURRENT_CODE.split(File.pathSeparator))
            .filter(entry -> new File(entry).getName().startsWith("avro-"))
            .findFirst()
            .orElseThrow();

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(RELEASES)
    void shouldKeepEveryClassCompatible(Release release) throws IOException {
        Path recorded = release.file("api.jar");
        List<String> names = ApiClasses.namesIn(recorded);
        Path current = ApiClasses.copy(names, getClass().getClassLoader(), folder.resolve("current.jar"));

        assertThat(names).contains("dev.freshet.connectors.Source", "dev.freshet.connectors.sync.SyncRig");
        assertThat(ApiBreaks.between(recorded, current, Installation.CURRENT_CODE))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void shouldStillCompileThePlugin(Release release) {
        Path source = release.file("NotesSourceType.java");

        assertThat(Javac.buildJar(
                        source, Installation.CURRENT_CODE, folder.resolve("classes"), folder.resolve("notes.jar")))
                .isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | interface A { void a(); }           | interface A { void a(); default void b() {} }
            false | interface A { void a(); }           | interface A { default void a() {} }
            false | record A(int a) {}                  | record A(int a, int b) { public A(int a) { this(a, 0); } }
            false | AVRO { public A(int a) {} }         | AVRO { public A(int a, int b) {} }
            true  | AVRO { public void getA() {} }      | AVRO {}
            true  | record A(int a) {}                  | record A(int a, int b) {}
            true  | interface A {}                      | interface A { void a(); }
            true  | interface A {}                      | interface A extends Runnable {}
            true  | abstract class A {}                 | abstract class A { protected abstract void a(); }
            true  | abstract class A {}                 | abstract class A { abstract void a(); }
            true  | class A {}                          | final class A {}
            true  | class A { protected void a() {} }   | class A { void a() {} }
            true  | interface A { void a(); }           | interface A { void a() throws Exception; }
            true  | interface A { Iterable<Long> a(); } | interface A { Iterable<String> a(); }
            """)
    void shouldTellABreakFromAnAddition(boolean breaks, String before, String after) throws IOException {
        List<String> found = ApiBreaks.between(jarOf("before", before), jarOf("after", after), AVRO_JAR);

        assertThat(!found.isEmpty()).as("%s", found).isEqualTo(breaks);
    }

    private Path jarOf(String name, String type) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        String code = "public "
                + type.replace("AVRO", "abstract class A extends org.apache.avro.specific.SpecificRecordBase");
        Path source = Files.writeString(classes.resolve("A.java"), code);
        return Javac.buildJar(source, AVRO_JAR, classes, folder.resolve(name + ".jar"));
    }
}
