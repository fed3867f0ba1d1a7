package dev.freshet.models;

import com.fasterxml.jackson.databind.JsonNode;
import dev.freshet.models.bert.BertConfig;
import dev.freshet.models.bert.BertGraph;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How an embedding model that runs in this process is to be used.
 *
 * @param maxTokens the most that it can read, less its two markers
 * @param trainedTokens the most that it was trained to read, likewise
 * @param loader may take seconds, or as long as a download
 */
record ModelCard(
        Tokenizer tokenizer,
        Pooling pooling,
        String queryPrefix,
        String passagePrefix,
        int maxTokens,
        int trainedTokens,
        Supplier<OnnxEncoder> loader) {
    static final int BUILTIN_DIMENSIONS = 384;

    private static final int MARKERS = 2;
    private static final String BGE_INSTRUCTION = "Represent this sentence for searching relevant passages: ";

    /** What some makers tell only in prose, and what exports to ONNX leave out. */
    private record Family(Pattern name, Pooling pooling, String queryPrefix, String passagePrefix) {
        Family(String name, Pooling pooling, String queryPrefix, String passagePrefix) {
            this(Pattern.compile("(?i)(?<![a-z0-9])" + name + "(?![a-z0-9])"), pooling, queryPrefix, passagePrefix);
        }
    }

    private static final List<Family> FAMILIES = List.of(
            new Family("e5", Pooling.MEAN, "query: ", "passage: "),
            new Family("(bge-\\w+-en|mxbai-embed|arctic-embed-\\w+(?!-v2))", Pooling.FIRST, BGE_INSTRUCTION, ""),
            new Family("bge", Pooling.FIRST, "", ""),
            new Family("nomic-embed", Pooling.MEAN, "search_query: ", "search_document: "));
    private static final Family USUAL = new Family("", Pooling.MEAN, "", "");

    /** A large vocabulary takes a second and much memory, and both the chunker and the embedder need it. */
    private static final Map<String, ModelCard> READ = new ConcurrentHashMap<>();

    /** A prefix in the spec replaces the model's own. For a model on the hub, this fetches all but its weights. */
    static ModelCard of(EmbeddingSpec spec) {
        ModelCard own = spec.getProvider().equals(Embedders.BUILTIN)
                ? new ModelCard(
                        WordPiece.INSTANCE,
                        Pooling.FIRST,
                        BGE_INSTRUCTION,
                        "",
                        512 - MARKERS,
                        512 - MARKERS,
                        () -> OnnxEncoder.of(BuiltinFiles.model()))
                : READ.computeIfAbsent(spec.getModel(), name -> read(filesOf(spec)));
        return new ModelCard(
                own.tokenizer,
                own.pooling,
                spec.getQueryPrefix().isEmpty() ? own.queryPrefix : spec.getQueryPrefix(),
                spec.getPassagePrefix().isEmpty() ? own.passagePrefix : spec.getPassagePrefix(),
                own.maxTokens,
                own.trainedTokens,
                own.loader);
    }

    static LocalModel filesOf(EmbeddingSpec spec) {
        return new LocalModel("embedding.model", spec.getModel());
    }

    private static ModelCard read(LocalModel model) {
        BertConfig config = model.config();
        if (config.isClassifier()) {
            throw model.refusal("is a classifier or a reranker, not an embedding model");
        }
        // A copy of the hub's cache has the name three folders up from the files.
        String names = model.name().replaceFirst("/snapshots/\\w+$", "").replaceFirst(".*/", "") + " "
                + config.json().path("_name_or_path").asText();
        Family family = FAMILIES.stream()
                .filter(known -> known.name().matcher(names).find())
                .findFirst()
                .orElse(USUAL);
        Pooling pooling = poolingOf(model).orElse(family.pooling());
        JsonNode prompts = model.json("config_sentence_transformers.json").path("prompts");
        int trained =
                model.json("sentence_bert_config.json").path("max_seq_length").asInt(config.maxTokens());
        Path vocabulary = model.require("tokenizer.json");
        return new ModelCard(
                WordPiece.isDescribedBy(vocabulary)
                        ? WordPiece.INSTANCE
                        : new TokenizerFile("embedding.model", vocabulary),
                pooling,
                firstOf(prompts, "query").orElse(family.queryPrefix()),
                firstOf(prompts, "document", "passage").orElse(family.passagePrefix()),
                config.maxTokens() - MARKERS,
                Math.min(trained, config.maxTokens()) - MARKERS,
                () -> model.load(
                        model.weights(),
                        pooling == Pooling.FIRST ? BertGraph.Output.FIRST_TOKEN : BertGraph.Output.TOKENS));
    }

    private static Optional<String> firstOf(JsonNode prompts, String... names) {
        return Stream.of(names)
                .map(name -> prompts.path(name).asText(""))
                .filter(prompt -> !prompt.isEmpty())
                .findFirst();
    }

    private static Optional<Pooling> poolingOf(LocalModel model) {
        for (JsonNode module : model.json("modules.json")) {
            String type = module.path("type").asText().replaceFirst(".*\\.", "");
            if (!List.of("Transformer", "Pooling", "Normalize").contains(type)) {
                throw model.refusal("has a '%s' module. That is not supported".formatted(type));
            }
        }
        JsonNode settings = model.json("1_Pooling/config.json");
        if (settings.isMissingNode()) {
            return Optional.empty();
        }
        String mode = settings.path("pooling_mode")
                .asText(String.join(
                        " and ",
                        settings.propertyStream()
                                .filter(flag -> flag.getKey().startsWith("pooling_mode_")
                                        && flag.getValue().asBoolean())
                                .map(flag -> flag.getKey().split("_", -1)[2])
                                .toList()));
        return Optional.of(
                switch (mode) {
                    case "cls" -> Pooling.FIRST;
                    case "mean" -> Pooling.MEAN;
                    case "max" -> Pooling.MAX;
                    default -> throw model.refusal("pools by '%s'. That is not supported".formatted(mode));
                });
    }
}
