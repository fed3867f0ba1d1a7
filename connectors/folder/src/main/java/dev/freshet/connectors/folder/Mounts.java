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
import tools.jackson.databind.json.JsonMapper;

/**
 * The identity of the root and of each mount below it. When a mount goes, it leaves a folder, empty but for stray
 * files, that is not the folder that was there. That tells it from a folder whose files were deleted.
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

    void note(FolderWalker tree, Path folder) throws IOException {
        if (folder.equals(tree.root()) || !deviceOf(folder).equals(deviceOf(requireNonNull(folder.getParent())))) {
            identities.put(tree.pathOf(folder), identityOf(folder));
        }
    }

    boolean knowsRoot(Path realRoot) throws IOException {
        return identityOf(realRoot).equals(identities.get(""));
    }

    void verify(FolderWalker tree) throws IOException {
        for (Map.Entry<String, String> mount : identities.entrySet()) {
            Path folder = tree.resolve(mount.getKey());
            boolean walked = folder.equals(tree.root())
                    || tree.find(mount.getKey() + "/").orElse(null) instanceof FolderEntry.Entered;
            if (walked && !identityOf(folder).equals(mount.getValue()) && !tree.holdsChosenFile(folder)) {
                throw new SourceUnavailableException(
                        folder
                                + " holds no file to index, and is not the folder that was there before. Is it mounted? Nothing was deleted");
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
}
