package dev.freshet.models.bert;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;

/** What a model's config.json says of its architecture. */
public record BertConfig(JsonNode json) {
    private static final String DISTILBERT = "distilbert";
    private static final Set<String> ROBERTAS = Set.of("roberta", "xlm-roberta", "camembert");

    /** Encoders that {@link BertGraph} cannot build, but whose ONNX exports take and give what BERT's does. */
    private static final Set<String> RELATIVES =
            Set.of("albert", "deberta", "deberta-v2", "electra", "modernbert", "mpnet", "nomic_bert");

    public String type() {
        return json.path("model_type").asText("unknown");
    }

    public boolean isEncoder() {
        return type().equals("bert") || isDistilled() || isRoberta() || RELATIVES.contains(type());
    }

    /** Whether {@link BertGraph} computes just what this model does. */
    public boolean isConvertible() {
        return isEncoder()
                && !RELATIVES.contains(type())
                && json.path("position_embedding_type").asText("absolute").equals("absolute")
                && json.path(isDistilled() ? "activation" : "hidden_act")
                        .asText("gelu")
                        .equals("gelu");
    }

    public boolean isClassifier() {
        return json.at("/architectures/0").asText().endsWith("ForSequenceClassification");
    }

    /** The longest input, markers included. */
    public int maxTokens() {
        return json.path("max_position_embeddings").asInt(512) - firstPosition();
    }

    /** RoBERTa numbers its positions from after its padding token's id. */
    int firstPosition() {
        return isRoberta() || type().equals("mpnet") ? json.path("pad_token_id").asInt(1) + 1 : 0;
    }

    int layers() {
        return json.path(isDistilled() ? "n_layers" : "num_hidden_layers").asInt();
    }

    int heads() {
        return json.path(isDistilled() ? "n_heads" : "num_attention_heads").asInt();
    }

    float epsilon() {
        return (float) json.path("layer_norm_eps").asDouble(1e-12);
    }

    boolean isDistilled() {
        return type().equals(DISTILBERT);
    }

    boolean isRoberta() {
        return ROBERTAS.contains(type());
    }
}
