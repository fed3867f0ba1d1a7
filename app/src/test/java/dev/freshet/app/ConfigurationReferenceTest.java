package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.app.settings.ServerSettings;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.extraction.ExtractionSettings;
import dev.freshet.extraction.FileExtractor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the docs to the code: every example is valid, every key that is read is documented, and no other. */
class ConfigurationReferenceTest {
    private static final Path DOCS = Path.of("..", "docs");
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```yaml\\n((?![-\\s]).*?)```");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)");
    private static final Pattern CODE = Pattern.compile("`([^`\\n]+)`");
    private static final Pattern KEY_TABLE =
            Pattern.compile("(?m)^\\|[^|\\n]*(?:Key|Setting)[^\\n]*\\n\\| ---.*\\n((?:\\|.*\\n)+)");

    /** Keys whose names are the user's, Kafka's or Debezium's. */
    private static final Pattern PASSED_ON = Pattern.compile(
            "tags\\..*|kafka\\.(?!bootstrap-servers$|topic-prefix|partitions|replication).*|.*\\.debezium\\..*");

    /** Keys that no example has Freshet read. */
    private static final List<String> FURTHER_EXAMPLES = List.of(
            "rerank: { provider: onnx, path: model }",
            "sources: { code: { type: git, url: 'ssh://git@example.com/code.git', ssh-key: golden.yaml, known-hosts: golden.yaml } }",
            "rerank: { provider: cohere, base-url: 'https://example.com', model: any }",
            "chat: { provider: bedrock, model: any, region: eu-west-1 }");

    private static final Map<String, String> PAGES_BY_SECTION = Map.of(
            "chunker",
            "chunking.md",
            "embedding",
            "models.md",
            "chat",
            "models.md",
            "rerank",
            "models.md",
            "extraction",
            "formats.md",
            "slack",
            "slack.md",
            "sign-in.oidc",
            "sign-in.md");

    private static final Map<Path, String> pages = new TreeMap<>();

    /** Each key, with the pages that may document it. */
    private static final Map<String, Set<Path>> keys = new TreeMap<>();

    @BeforeAll
    static void readEveryExample(@TempDir Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(DOCS)) {
            // That page's example needs its plug-in, and PluginTest runs it.
            for (Path page : files.filter(
                            file -> file.toString().endsWith(".md") && !file.endsWith("writing-a-source.md"))
                    .toList()) {
                pages.put(page, Files.readString(page));
            }
        }
        Files.writeString(folder.resolve("golden.yaml"), "- question: Why?");
        Files.writeString(
                folder.resolve("baseline.json"),
                "{\"format\": 1, \"questions\": 1, \"scores\": {\"hit@8\": {\"value\": 1, \"count\": 1}}}");
        for (Map.Entry<Path, String> page : pages.entrySet()) {
            for (MatchResult example :
                    EXAMPLE.matcher(page.getValue()).results().toList()) {
                read(example.group(1), page.getKey(), folder);
            }
        }
        for (String example : FURTHER_EXAMPLES) {
            read(example, DOCS, folder);
        }
    }

    @Test
    void shouldDocumentEveryKeyThatIsRead() {
        assertThat(keys).hasSizeGreaterThan(100);
        assertThat(keys.keySet().stream()
                        .filter(key -> keys.get(key).stream()
                                .flatMap(page -> codeIn(pages.get(page)))
                                .noneMatch(written -> names(written, key))))
                .isEmpty();
    }

    @Test
    void shouldListNoKeyThatIsNotRead() {
        List<String> listed = pages.values().stream()
                .flatMap(page -> KEY_TABLE.matcher(page).results())
                .flatMap(table -> table.group(1).lines())
                .flatMap(row -> codeIn(row.split("\\|", -1)[1]))
                .filter(written -> !written.endsWith("*") && !written.equals("debezium"))
                .toList();

        assertThat(listed).hasSizeGreaterThan(100);
        assertThat(listed.stream()
                        .filter(written -> keys.keySet().stream()
                                .noneMatch(key -> names(written, key) || key.contains("." + written + "."))))
                .isEmpty();
    }

    private static void read(String yaml, Path page, Path folder) throws IOException {
        Map<String, String> environment = VARIABLE.matcher(yaml)
                .results()
                .collect(Collectors.toMap(name -> name.group(1), name -> "some-secret-value", (one, other) -> one));
        Section root = Section.load(Files.writeString(folder.resolve("freshet.yaml"), yaml), environment);
        try (FileExtractor extractor = new FileExtractor(ExtractionSettings.read(root))) {
            ServerSettings.read(root);
            Settings.read(root, environment, folder, extractor);
            root.rejectUnknownKeys();
        } catch (ConfigException e) {
            throw new AssertionError("An example in " + page + " is not valid: " + e.getMessage(), e);
        }
        root.declaredKeys().stream()
                .filter(key -> !PASSED_ON.matcher(key).matches())
                .forEach(key ->
                        keys.computeIfAbsent(key, unused -> new HashSet<>()).addAll(pagesFor(key, page)));
    }

    private static List<Path> pagesFor(String key, Path pageOfExample) {
        if (key.startsWith("sources.")) {
            // What sources share is told once: of all of them, of those that read files, and of databases.
            return pageOfExample.startsWith(DOCS.resolve("sources")) && !pageOfExample.endsWith("README.md")
                    ? Stream.concat(
                                    Stream.of(pageOfExample),
                                    Stream.of("README.md", "folder.md", "databases.md")
                                            .map(DOCS.resolve("sources")::resolve))
                            .toList()
                    : pages.keySet().stream()
                            .filter(page -> page.startsWith(DOCS.resolve("sources")))
                            .toList();
        }
        return List.of(DOCS.resolve(PAGES_BY_SECTION.entrySet().stream()
                .filter(section -> key.startsWith(section.getKey() + "."))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse("configuration.md")));
    }

    /** A page about one section leaves that section's name out. */
    private static boolean names(String written, String key) {
        return key.equals(written) || key.endsWith("." + written);
    }

    private static Stream<String> codeIn(String markdown) {
        return CODE.matcher(markdown).results().map(code -> code.group(1));
    }
}
