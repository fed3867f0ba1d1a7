package dev.freshet.app.settings;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.plugin.SourceTypes;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.kafka.cluster.ClusterSettings;
import dev.freshet.query.QuerySettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The whole configuration.
 *
 * @param threads stream threads for each of the chunker and the embedder
 * @param standbyReplicas further processes that keep a copy of each partition's state
 * @param maxStaleness searches are refused while the index is further behind than this
 */
public record Settings(
        ClusterSettings cluster,
        GenerationSettings generationSettings,
        ModelSettings models,
        QuerySettings query,
        List<SourceDefinition> sources,
        int threads,
        int standbyReplicas,
        Duration maxStaleness,
        Optional<String> adminToken) {

    /** The file that a flag names, or else {@code FRESHET_CONFIG}, or else {@code ./freshet.yaml} if there is one. */
    public static Section open(@Nullable Path named) {
        Map<String, String> environment = System.getenv();
        return Optional.ofNullable(named)
                .or(() -> Optional.ofNullable(environment.get("FRESHET_CONFIG"))
                        .filter(name -> !name.isEmpty())
                        .map(Path::of))
                .or(() -> Optional.of(Path.of("freshet.yaml")).filter(Files::exists))
                .map(file -> Section.load(file, environment))
                .orElseGet(() -> Section.of(Map.of(), environment));
    }

    public static Settings read(Section root, Map<String, String> environment, Path dataFolder, Extractor extractor) {
        return new Settings(
                ClusterSettings.read(root),
                GenerationSettings.read(root, environment),
                ModelSettings.from(root),
                QuerySettings.read(root),
                SourceDefinition.readAll(root.section("sources"), SourceTypes.load(root), dataFolder, extractor),
                root.section("streams").integer("threads", 1, 256).orElse(1),
                root.section("streams").integer("standby-replicas", 0, 8).orElse(0),
                root.section("search")
                        .duration("max-staleness", Duration.ofSeconds(3))
                        .orElse(Duration.ofMinutes(1)),
                root.secret("admin-token").map(Secret::value));
    }
}
