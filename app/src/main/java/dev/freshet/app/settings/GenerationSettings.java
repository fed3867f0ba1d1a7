package dev.freshet.app.settings;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.chunker.split.Chunkers;
import dev.freshet.index.analysis.Terms;
import dev.freshet.models.EmbedderOptions;
import dev.freshet.models.Embedders;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.ChunkerSpec;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.IndexSpec;
import dev.freshet.schemas.avro.TagRule;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the configuration says an index is to be made, and the secrets for making it. */
public final class GenerationSettings {
    public static final String LUCENE = "lucene";
    public static final String MILVUS = "milvus";

    private final ChunkerSpec chunker;
    private final boolean sized;
    private final EmbeddingSpec embedding;
    private final IndexSpec index;
    private final EmbedderOptions options;
    private final @Nullable String indexToken;
    private final Map<String, String> environment;

    private GenerationSettings(GenerationSettings other, ChunkerSpec chunker) {
        Chunkers.validate(chunker, other.embedding);
        this.chunker = chunker;
        this.sized = true;
        this.embedding = other.embedding;
        this.index = other.index;
        this.options = other.options;
        this.indexToken = other.indexToken;
        this.environment = other.environment;
    }

    private GenerationSettings(Section root, Map<String, String> environment) {
        Section model = root.section("embedding");
        Section store = root.section("index");
        this.environment = environment;
        Optional<Secret> apiKey = model.secret("api-key");
        Optional<Secret> token = store.secret("token");
        chunker = readChunker(root.section("chunker"));
        sized = isSized(root);
        embedding = readEmbedding(model, apiKey);
        index = readIndex(store, token, TagRules.read(root.section("tags")));
        indexToken = token.map(Secret::value).orElse(null);
        options = new EmbedderOptions(
                apiKey.map(Secret::value).orElse(null),
                model.integer("batch-size", 1, 2048).orElse(null),
                model.integer("concurrency", 1, 256).orElse(null),
                model.duration("timeout", Duration.ofMillis(100)).orElse(EmbedderOptions.DEFAULTS.timeout()),
                ModelSettings.readAws(model));
        if (!embedding.getProvider().equals(Embedders.LOCAL)) {
            Chunkers.validate(chunker, embedding);
        }
    }

    /**
     * Fetches a local model, and checks the settings against it. Reading them does not, so that it needs no network.
     *
     * @param weights false in a process that only counts tokens
     */
    public void prepareModel(boolean weights) {
        Chunkers.validate(chunker(), embedding);
        if (weights) {
            Embedders.fetch(embedding);
        }
    }

    private ChunkerSpec chunker() {
        return sized ? chunker : fitted(chunker, embedding);
    }

    private static boolean isSized(Section root) {
        return root.section("chunker").text("max-tokens").isPresent();
    }

    /** The default size gives way to a local model that was trained on shorter passages. */
    private static ChunkerSpec fitted(ChunkerSpec chunker, EmbeddingSpec embedding) {
        return embedding.getProvider().equals(Embedders.LOCAL)
                ? ChunkerSpec.newBuilder(chunker)
                        .setMaxTokens(Math.min(chunker.getMaxTokens(), TokenCounters.trainedLimit(embedding)))
                        .build()
                : chunker;
    }

    static GenerationSettings read(Section root, Map<String, String> environment) {
        return new GenerationSettings(root, environment);
    }

    /** The overlap stays only with the strategy that it was set for. */
    public GenerationSettings withChunks(String strategy, int maxTokens) {
        return new GenerationSettings(
                this,
                new ChunkerSpec(
                        Chunkers.VERSION,
                        strategy,
                        maxTokens,
                        strategy.equals(chunker.getStrategy()) ? chunker.getOverlapTokens() : 0));
    }

    /** Only what shapes chunks, for a preview, which must not need the secrets of a model, an index or a source. */
    public static Generation withoutSecrets(Section root) {
        ChunkerSpec chunker = readChunker(root.section("chunker"));
        root.section("chunker").rejectUnknownKeys();
        EmbeddingSpec embedding = readEmbedding(root.section("embedding"), Optional.empty());
        chunker = isSized(root) ? chunker : fitted(chunker, embedding);
        Chunkers.validate(chunker, embedding);
        return new Generation(
                0,
                0,
                chunker,
                embedding,
                new IndexSpec(LUCENE, Terms.VERSION, null, null, null, List.of()),
                Instant.now(),
                null,
                null,
                false);
    }

    private static ChunkerSpec readChunker(Section settings) {
        ChunkerSpec defaults = Chunkers.DEFAULTS;
        return new ChunkerSpec(
                Chunkers.VERSION,
                settings.choice("strategy", Chunkers.STRATEGIES).orElse(defaults.getStrategy()),
                settings.integer("max-tokens", 1, 8192).orElse(defaults.getMaxTokens()),
                settings.integer("overlap-tokens", 0, 8192).orElse(defaults.getOverlapTokens()));
    }

    private static EmbeddingSpec readEmbedding(Section settings, Optional<Secret> apiKey) {
        String provider = settings.choice(
                        "provider", List.of(Embedders.BUILTIN, Embedders.LOCAL, Embedders.OPENAI, Embedders.BEDROCK))
                .orElse(Embedders.BUILTIN);
        EmbeddingSpec.Builder spec = EmbeddingSpec.newBuilder().setProvider(provider);
        boolean bedrock = provider.equals(Embedders.BEDROCK);
        if (!bedrock) {
            ModelSettings.refuse(settings, ModelSettings.AWS_KEYS, Embedders.BEDROCK);
        }
        if (provider.equals(Embedders.BUILTIN)) {
            for (String key :
                    List.of("base-url", "model", "dimensions", "tokenizer", "query-prefix", "passage-prefix")) {
                if (settings.text(key)
                        .filter(value -> !value.equals(Embedders.BUILTIN_MODEL))
                        .isPresent()) {
                    throw settings.invalid(
                            key,
                            "does not apply to the built-in model; set 'provider: local' or 'provider: openai' to use another");
                }
            }
            return spec.setModel(Embedders.BUILTIN_MODEL).build();
        }
        spec.setQueryPrefix(settings.text("query-prefix").orElse(""))
                .setPassagePrefix(settings.text("passage-prefix").orElse(""));
        if (provider.equals(Embedders.LOCAL)) {
            ModelSettings.refuse(settings, List.of("base-url", "api-key", "dimensions", "tokenizer"), Embedders.OPENAI);
            return spec.setModel(ModelSettings.localModel(settings)).build();
        }
        return spec.setBaseUrl(
                        bedrock
                                ? settings.url("base-url").map(URI::toString).orElse(null)
                                : ModelSettings.baseUrl(settings))
                .setRegion(settings.text("region").orElse(null))
                .setModel(settings.required("model"))
                .setApiKeyVariable(apiKey.map(Secret::variable).orElse(null))
                .setDimensions(settings.integer("dimensions", 1, Vectors.MAX_DIMENSIONS)
                        .orElse(null))
                .setTokenizer(settings.text("tokenizer")
                        .filter(TokenCounters::isEncoding)
                        .or(() -> settings.path("tokenizer").map(Path::toString))
                        .orElse(null))
                .build();
    }

    private static IndexSpec readIndex(Section settings, Optional<Secret> token, List<TagRule> tags) {
        String type = settings.choice("type", List.of(LUCENE, MILVUS)).orElse(LUCENE);
        Optional<String> uri = settings.url("uri").map(URI::toString);
        Optional<String> database = settings.text("database");
        if (type.equals(MILVUS) && uri.isEmpty()) {
            throw settings.missing("uri");
        }
        if (type.equals(LUCENE) && uri.isPresent()) {
            throw settings.invalid("uri", "does not apply to the embedded index; set 'type: milvus' to use it");
        }
        return new IndexSpec(
                type,
                Terms.VERSION,
                uri.orElse(null),
                database.orElse(null),
                token.map(Secret::variable).orElse(null),
                tags);
    }

    public Generation toGeneration(int id, int lineage) {
        return new Generation(id, lineage, chunker(), embedding, index, Instant.now(), null, null, false);
    }

    /** Whether the generation has the chunks and vectors that these settings would give. */
    public boolean hasSameChunksAs(Generation generation) {
        return chunker().equals(generation.getChunker()) && isSameModel(generation.getEmbedding());
    }

    /** The parts, if any, in which the generation was made otherwise. */
    public List<String> differencesFrom(Generation generation) {
        List<String> parts = new ArrayList<>();
        if (!chunker().equals(generation.getChunker())) {
            parts.add("chunker");
        }
        if (!isSameModel(generation.getEmbedding())) {
            parts.add("embedding model");
        }
        if (!isSameStore(generation.getIndex())
                || index.getAnalyserVersion() != generation.getIndex().getAnalyserVersion()) {
            parts.add("index");
        }
        if (!index.getTags().equals(generation.getIndex().getTags())) {
            parts.add("set of tags");
        }
        return parts;
    }

    /** The same model, or the same store, at a new address has only moved. That needs no rebuild. */
    public Generation readdress(Generation generation) {
        IndexSpec store = generation.getIndex();
        return Generation.newBuilder(generation)
                .setEmbedding(isSameModel(generation.getEmbedding()) ? embedding : generation.getEmbedding())
                .setIndex(
                        isSameStore(store)
                                ? IndexSpec.newBuilder(index)
                                        .setAnalyserVersion(store.getAnalyserVersion())
                                        .setTags(store.getTags())
                                        .build()
                                : store)
                .build();
    }

    private boolean isSameModel(EmbeddingSpec other) {
        return embedding.equals(EmbeddingSpec.newBuilder(other)
                .setBaseUrl(embedding.getBaseUrl())
                .setRegion(embedding.getRegion())
                .setApiKeyVariable(embedding.getApiKeyVariable())
                .build());
    }

    private boolean isSameStore(IndexSpec other) {
        return index.getType().equals(other.getType()) && Objects.equals(index.getDatabase(), other.getDatabase());
    }

    /** The configured key goes only to the configured address. An older model gets the variable that it recorded. */
    public EmbedderOptions optionsFor(EmbeddingSpec spec) {
        return isSameAddress(spec)
                ? options
                : new EmbedderOptions(
                        recorded(spec.getApiKeyVariable(), embedding.getApiKeyVariable()),
                        null,
                        null,
                        options.timeout());
    }

    /** Bedrock and the built-in model may have no URL. */
    private boolean isSameAddress(EmbeddingSpec other) {
        return embedding.getProvider().equals(other.getProvider())
                && Objects.equals(embedding.getBaseUrl(), other.getBaseUrl())
                && Objects.equals(embedding.getRegion(), other.getRegion());
    }

    public @Nullable String tokenFor(IndexSpec spec) {
        return Objects.equals(spec.getUri(), index.getUri())
                ? indexToken
                : recorded(spec.getTokenVariable(), index.getTokenVariable());
    }

    /** A variable that the configuration now uses for another address holds that address's secret. */
    private @Nullable String recorded(@Nullable String variable, @Nullable String nowInUse) {
        return variable == null || variable.equals(nowInUse) ? null : environment.get(variable);
    }
}
