package dev.freshet.app.commands;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.data.DataFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lets a command find the Freshet that this user is running, from whatever folder it is typed in. */
public final class LocalInstances {
    private LocalInstances() {}

    /** Notes where this process keeps its data. Without a writable home it cannot, and commands then need --data. */
    public static Closeable register(Path dataFolder) {
        Path entry = registry().resolve(String.valueOf(ProcessHandle.current().pid()));
        try {
            Files.createDirectories(registry());
            Files.writeString(entry, dataFolder.toString());
            return () -> Files.deleteIfExists(entry);
        } catch (IOException e) {
            return () -> {};
        }
    }

    /** The data folders of the running instances. One in the current folder stands for all. */
    static List<Path> find() {
        List<Path> running = new ArrayList<>();
        try (Stream<Path> entries = Files.list(registry())) {
            for (Path entry : entries.toList()) {
                String pid = entry.getFileName().toString();
                if (pid.matches("\\d{1,18}")
                        && ProcessHandle.of(Long.parseLong(pid)).isPresent()) {
                    running.add(Path.of(Files.readString(entry)));
                } else {
                    Files.deleteIfExists(entry);
                }
            }
        } catch (IOException noRegistry) {
            running.clear();
        }
        boolean here = DataFolder.urlIn(DataFolder.DEFAULT).isPresent();
        return here
                ? List.of(DataFolder.DEFAULT)
                : running.stream()
                        .distinct()
                        .filter(folder -> DataFolder.urlIn(folder).isPresent())
                        .toList();
    }

    private static Path registry() {
        String state = requireNonNullElse(System.getenv("XDG_STATE_HOME"), "");
        return (state.isEmpty() ? Path.of(System.getProperty("user.home"), ".local", "state") : Path.of(state))
                .resolve("freshet/instances");
    }
}
