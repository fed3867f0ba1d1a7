package dev.freshet.app.node;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Makes sources of the folders on the command line. */
final class FolderArguments {
    private FolderArguments() {}

    /**
     * A source is named after its folder, and keeps that name. Another folder of the same name gets a number: under the
     * same source, the first one's documents would look deleted.
     */
    static List<SourceDefinition> add(
            List<Path> folders,
            List<SourceDefinition> configured,
            Collection<SourceStatus> known,
            Path dataFolder,
            Extractor extractor) {
        List<SourceDefinition> sources = new ArrayList<>(configured);
        Map<String, String> locations = new TreeMap<>(Map.of(SourceKey.PUSH, ""));
        known.stream()
                .filter(source -> source.getWorkspace().equals(SourceKey.DEFAULT_WORKSPACE))
                .forEach(source -> locations.put(source.getName(), source.getLocation()));
        configured.forEach(source -> locations.put(source.key().name(), ""));
        for (Path folder : folders) {
            String location = folder.toAbsolutePath().normalize().toString();
            // A folder that the configuration names too must keep the readers that it has there.
            if (sources.stream().noneMatch(source -> source.source().location().equals(location))) {
                String name = nameOf(Path.of(location), locations);
                locations.put(name, location);
                Section settings =
                        Section.of(Map.of("type", "folder", "path", location.replace("${", "$${")), Map.of());
                sources.add(SourceDefinition.read(name, settings, dataFolder, extractor));
            }
        }
        return sources;
    }

    /** One that was indexed before may only be unmounted, and shows as failing. A new one is a typing error. */
    static void checkExist(List<Path> folders, Path dataFolder) {
        for (Path folder : folders) {
            if (!Files.isDirectory(folder) && (Files.exists(folder) || !Files.exists(dataFolder.resolve("state")))) {
                throw new ConfigException(folder + " is not a folder");
            }
        }
    }

    private static String nameOf(Path folder, Map<String, String> locations) {
        Optional<String> earlier = locations.entrySet().stream()
                .filter(source -> source.getValue().equals(folder.toString()))
                .map(Map.Entry::getKey)
                .findFirst();
        String plain = String.valueOf(folder.getFileName())
                .replaceAll("[^A-Za-z0-9_.-]+", "-")
                .replaceAll("^[_.-]+|-+$", "");
        String base = plain.isEmpty() ? "folder" : Limits.cut(plain, 56);
        return earlier.orElseGet(() -> IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> number == 1 ? base : base + "-" + number)
                .filter(name -> !locations.containsKey(name))
                .findFirst()
                .orElseThrow());
    }
}
