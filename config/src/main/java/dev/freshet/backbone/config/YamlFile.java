package dev.freshet.backbone.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/** Parses YAML into maps, lists and strings. Scalars stay as typed: {@code no} and {@code 0123} can be passwords. */
final class YamlFile {
    private YamlFile() {}

    static Map<?, ?> read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            Object root = parser().load(in);
            if (root == null) {
                return Map.of();
            }
            if (root instanceof Map<?, ?> keys) {
                return keys;
            }
            throw new ConfigException(file + " must hold keys and values");
        } catch (NoSuchFileException e) {
            throw new ConfigException("The configuration file " + file + " does not exist");
        } catch (MarkedYAMLException e) {
            // The parser's own message quotes the line, which may hold a secret.
            throw new ConfigException(
                    "%s, line %d: %s".formatted(file, e.getProblemMark().getLine() + 1, e.getProblem()));
        } catch (IOException | YAMLException e) {
            throw new ConfigException("Cannot read " + file + ": " + e.getMessage());
        }
    }

    private static Yaml parser() {
        LoaderOptions loading = new LoaderOptions();
        loading.setAllowDuplicateKeys(false);
        DumperOptions dumping = new DumperOptions();
        Resolver onlyStrings = new Resolver() {
            @Override
            protected void addImplicitResolvers() {
                addImplicitResolver(Tag.MERGE, MERGE, "<");
                addImplicitResolver(Tag.NULL, NULL, "~nN\0");
                addImplicitResolver(Tag.NULL, EMPTY, null);
            }
        };
        return new Yaml(new SafeConstructor(loading), new Representer(dumping), dumping, loading, onlyStrings);
    }
}
