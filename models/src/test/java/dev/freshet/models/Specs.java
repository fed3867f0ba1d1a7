package dev.freshet.models;

import dev.freshet.schemas.avro.EmbeddingSpec;

final class Specs {
    private Specs() {}

    static EmbeddingSpec builtin() {
        return new EmbeddingSpec(Embedders.BUILTIN, Embedders.BUILTIN_MODEL, null, null, null, null, "", "", null);
    }

    static EmbeddingSpec remote(String model, String tokenizer) {
        return new EmbeddingSpec(Embedders.OPENAI, model, null, null, null, tokenizer, "", "", null);
    }
}
