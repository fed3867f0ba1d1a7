package dev.freshet.models.hub;

import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * A Hugging Face hub, behind a cache on disk. A name stays at the commit that it had when it was first fetched, so that
 * its vectors never change, and what has been fetched is never asked for again. Processes may share the cache.
 */
public final class Hub {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]*(?:/\\w[\\w.-]*)?(?:@\\w[\\w.-]*)?");
    private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}");

    private final Map<String, String> environment;
    private final PrintStream progress;

    public Hub(Map<String, String> environment, PrintStream progress) {
        this.environment = environment;
        this.progress = progress;
    }

    public static Hub ofEnvironment() {
        return new Hub(System.getenv(), System.err);
    }

    /** Whether it reads as {@code owner/model}, perhaps with {@code @revision}. */
    public static boolean isName(String model) {
        return NAME.matcher(model).matches();
    }

    public ModelFiles model(String name) {
        String[] parts = name.split("@", 2);
        String revision = parts.length == 2 ? parts[1] : "main";
        Path folder = cache().resolve(parts[0].replace("/", "--")).resolve(revision);
        return file -> find(parts[0], revision, folder, file);
    }

    private Path cache() {
        return variable("FRESHET_MODEL_CACHE")
                .map(Path::of)
                .or(() -> variable("HF_HOME").map(home -> Path.of(home, "freshet")))
                .or(() -> variable("XDG_CACHE_HOME").map(home -> Path.of(home, "freshet", "models")))
                .orElseGet(() -> Path.of(
                        variable("HOME").orElse(System.getProperty("user.home")), ".cache", "freshet", "models"));
    }

    private Optional<Path> find(String repository, String revision, Path folder, String file) throws IOException {
        Path target = folder.resolve(file);
        Path absent = folder.resolve(file + ".absent");
        Path pin = folder.resolve(".commit");
        if (Files.exists(target) || Files.exists(absent)) {
            return Optional.of(target).filter(Files::exists);
        }
        if (variable("HF_HUB_OFFLINE")
                .filter(value -> Set.of("1", "true", "yes", "on").contains(value.toLowerCase(Locale.ROOT)))
                .isPresent()) {
            throw new IOException("HF_HUB_OFFLINE is set, and %s is not in the cache".formatted(target));
        }
        boolean pinned = Files.exists(pin);
        URI address = addressOf(repository, pinned ? Files.readString(pin) : revision, file);
        Path partial = partialIn(folder);
        try {
            Download download = new Download(
                    address,
                    variable("HF_TOKEN").orElse(null),
                    new Proxies(environment),
                    repository + "/" + file,
                    progress);
            if (!download.to(partial)) {
                // Until one file has been found, it may be the name or the endpoint that is wrong.
                if (pinned) {
                    publish(partial, absent);
                }
                return Optional.empty();
            }
            publish(partial, target);
            if (!pinned) {
                String commit =
                        download.commit().filter(COMMIT.asMatchPredicate()).orElse(revision);
                publish(Files.writeString(partial, commit), pin);
            }
            return Optional.of(target);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private URI addressOf(String repository, String revision, String file) throws IOException {
        String endpoint = variable("HF_ENDPOINT").orElse("https://huggingface.co");
        try {
            return URI.create(
                    String.join("/", endpoint.replaceFirst("/+$", ""), repository, "resolve", revision, file));
        } catch (IllegalArgumentException e) {
            throw new IOException("HF_ENDPOINT is not a URL");
        }
    }

    private static Path partialIn(Path folder) throws IOException {
        try {
            return Files.createFile(Files.createDirectories(folder).resolve(UUID.randomUUID() + ".partial"));
        } catch (IOException e) {
            throw new IOException(
                    "cannot write to %s; set FRESHET_MODEL_CACHE to a folder for models".formatted(folder), e);
        }
    }

    private static void publish(Path partial, Path target) throws IOException {
        Files.createDirectories(target.resolveSibling(""));
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }
}
