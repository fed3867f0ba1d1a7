package dev.freshet.connectors.web;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The pages that earlier crawls saw, a file each. Losing one costs a download. Thread-safe. */
final class PageCache {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    private final Path folder;

    PageCache(Path cacheFolder) {
        folder = cacheFolder.resolve("pages-v1");
    }

    Optional<CachedPage> get(URI url) {
        return read(fileOf(url.toString()));
    }

    List<URI> urls() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .flatMap(file -> read(file).stream())
                    .flatMap(page -> CrawlScope.normalise(page.url()).stream())
                    .sorted()
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    synchronized void put(CachedPage page) throws IOException {
        Path draft = Files.write(Files.createDirectories(folder).resolve("draft"), JSON.writeValueAsBytes(page));
        Files.move(draft, fileOf(page.url()), ATOMIC_MOVE);
    }

    void remove(URI url) throws IOException {
        Files.deleteIfExists(fileOf(url.toString()));
    }

    private Path fileOf(String url) {
        return folder.resolve(Hashes.of(url) + ".json");
    }

    private static Optional<CachedPage> read(Path file) {
        try {
            return Optional.ofNullable(JSON.readValue(Files.readAllBytes(file), CachedPage.class));
        } catch (IOException | JacksonException absentOrDamaged) {
            return Optional.empty();
        }
    }
}
