package dev.freshet.app.compatibility;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.freshet.app.Client;
import dev.freshet.app.compatibility.Installation.Index;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Records a release from its unpacked archive. It runs only when it is named: see {@code docs/compatibility.md}. */
class ReleaseRecorder {
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```yaml\\n((?![-\\s]).*?)```");
    private static final Pattern STORED = Pattern.compile("receipt\\.json|(data|milvus/data)(/.*)?");
    /** Logs name the place where they were written, and nothing reads them. */
    private static final Pattern LEFT_OUT =
            Pattern.compile("data/(logs|tmp|kafka-client\\.properties).*|.*/LOG(\\.old.*)?");

    /** Keys and choices that no example in the manual has Freshet read. */
    private static final List<String> FURTHER_EXAMPLES = List.of(
            "rerank: { provider: onnx, path: model }",
            "chat: { provider: bedrock, model: any, region: eu-west-1 }",
            "chat: { provider: anthropic, base-url: 'https://example.com', model: any, api-key: key }",
            "embedding: { provider: builtin }\nindex: { type: lucene }",
            "chunker: { strategy: structure }\nsearch: { fusion: scores }",
            "chunker: { strategy: semantic }\nsearch: { fusion: rrf }",
            "chunker: { strategy: recursive }",
            "chunker: { strategy: fixed }",
            "sources: { code: { type: git, url: 'ssh://git@example.com/code.git', ssh-key: golden.yaml, known-hosts: golden.yaml } }");

    private static Path archive;
    private static Release release;
    private static List<Path> jars;
    private static String classPath;

    @TempDir
    Path folder;

    @BeforeAll
    static void compileThePlugin(@TempDir Path classes) throws IOException {
        archive = pathIn("freshet.release.archive");
        release = new Release(archive.getFileName().toString().replace("freshet-", ""));
        try (Stream<Path> files = Files.list(archive.resolve("lib"))) {
            jars = files.sorted().toList();
        }
        classPath = jars.stream().map(Path::toString).collect(joining(File.pathSeparator));
        Path services = Files.createDirectories(classes.resolve("META-INF/services"));
        Files.writeString(services.resolve("dev.freshet.connectors.SourceType"), "com.example.NotesSourceType\n");
        Javac.buildJar(release.file("NotesSourceType.java"), classPath, classes, release.file("plugin.jar"));
    }

    @ParameterizedTest
    @EnumSource
    void storedData(Index index) throws IOException {
        try (Installation installation = new Installation(release, folder)) {
            StoredContent.fill(installation.notes);
            StoredContent.Receipt receipt = StoredContent.store(installation, installation.start(classPath, index));
            installation.stop();
            Files.writeString(folder.resolve("receipt.json"), Client.JSON.writeValueAsString(receipt));
            Tarball.pack(
                    folder,
                    STORED.asMatchPredicate().and(LEFT_OUT.asMatchPredicate().negate()),
                    release.storedData(index));
        }
    }

    @Test
    void servedInterface() throws IOException {
        try (Installation installation = new Installation(release, folder)) {
            ServedInterface served = ServedInterface.start(installation, classPath);
            Files.write(release.file("routes.txt"), served.routes());
            Files.write(release.file("mcp-tools.txt"), served.mcpTools());
            Files.write(release.file("metrics.txt"), served.metrics());
        }
    }

    @Test
    void classes() throws IOException, ClassNotFoundException {
        List<Path> own = Stream.concat(
                        jars.stream().filter(jar -> jar.getFileName().toString().startsWith("freshet-")),
                        Stream.of(pathIn("freshet.release.test-jar")))
                .toList();
        // The test jar's signatures name libraries that are not in the archive.
        Stream<Path> testLibraries = Stream.of(Installation.CURRENT_CODE.split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> Files.isRegularFile(entry)
                        && !entry.getFileName().toString().startsWith("freshet-"));
        try (URLClassLoader loader =
                loaderWith(Stream.concat(own.stream(), testLibraries).toList())) {
            ApiClasses.copy(ApiClasses.find(own, loader), loader, release.file("api.jar"));
        }
    }

    @Test
    void commandsAndSettings() throws Exception {
        Path examples =
                Files.writeString(release.file("examples.yaml"), String.join(Parsers.BETWEEN_EXAMPLES, examples()));
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        try (URLClassLoader loader = loaderWith(List.of(Path.of("target/test-classes")))) {
            thread.setContextClassLoader(loader);
            Class<?> parsers = loader.loadClass(Parsers.class.getName());
            write("commands.txt", parsers.getMethod("commands").invoke(null));
            write(
                    "settings.txt",
                    parsers.getMethod("settings", Path.class, Path.class).invoke(null, examples, folder));
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    private static List<String> examples() throws IOException {
        List<String> examples = new ArrayList<>();
        try (Stream<Path> files = Files.walk(archive.resolve("docs"))) {
            // That page's example needs its plug-in.
            for (Path page : files.filter(
                            file -> file.toString().endsWith(".md") && !file.endsWith("writing-a-source.md"))
                    .sorted()
                    .toList()) {
                EXAMPLE.matcher(Files.readString(page)).results().forEach(example -> examples.add(example.group(1)));
            }
        }
        FURTHER_EXAMPLES.forEach(example -> examples.add(example + "\n"));
        return examples;
    }

    private static void write(String name, Object lines) throws IOException {
        Files.write(
                release.file(name),
                ((Collection<?>) lines).stream().map(String::valueOf).toList());
    }

    /** The release's jars come first, and none of today's main code is in reach. */
    private static URLClassLoader loaderWith(List<Path> more) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path entry : Stream.concat(jars.stream(), more.stream()).toList()) {
            urls.add(entry.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    private static Path pathIn(String property) {
        return Path.of(requireNonNull(System.getProperty(property), () -> "Set -D" + property));
    }
}
