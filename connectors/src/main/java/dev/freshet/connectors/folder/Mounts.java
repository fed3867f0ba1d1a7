package dev.freshet.connectors.folder;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/**
 * The identity of the root and of each mount below it. When a mount goes, it leaves an empty folder that is not the
 * folder that was there. That tells it from a folder whose files were deleted.
 */
record Mounts(SortedMap<String, String> identities) {
    private static final JsonMapper JSON = new JsonMapper();

    static Mounts parse(Optional<String> checkpoint) {
        SortedMap<String, String> identities = new TreeMap<>();
        checkpoint.ifPresent(json -> JSON.readTree(json)
                .path("mounts")
                .properties()
                .forEach(
                        mount -> identities.put(mount.getKey(), mount.getValue().asString())));
        return new Mounts(identities);
    }

    String toCheckpoint() {
        return JSON.writeValueAsString(new TreeMap<>(Map.of("version", 1, "mounts", identities)));
    }

    void note(Path realRoot, Path folder) throws IOException {
        if (folder.equals(realRoot) || !deviceOf(folder).equals(deviceOf(requireNonNull(folder.getParent())))) {
            identities.put(Folder.idOf(realRoot, folder), identityOf(folder));
        }
    }

    boolean knowsRoot(Path realRoot) throws IOException {
        return identityOf(realRoot).equals(identities.get(""));
    }

    void verify(Path realRoot) throws IOException {
        for (Map.Entry<String, String> mount : identities.entrySet()) {
            Path folder = realRoot.resolve(mount.getKey());
            if (Files.isDirectory(folder) && !identityOf(folder).equals(mount.getValue()) && isEmpty(folder)) {
                throw new SourceUnavailableException(folder
                        + " is empty, and is not the folder that was there before. Is it mounted? Nothing was deleted");
            }
        }
    }

    static String identityOf(Path folder) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(folder, BasicFileAttributes.class);
        return requireNonNullElse(attributes.fileKey(), attributes.creationTime())
                .toString();
    }

    private static Object deviceOf(Path folder) throws IOException {
        return FileStamp.UNIX ? Files.getAttribute(folder, "unix:dev") : "";
    }

    private static boolean isEmpty(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.findAny().isEmpty();
        }
    }
}
