package dev.freshet.models;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.EncodingRegistry;
import com.knuddels.jtokkit.api.EncodingType;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.File;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Picks the tokenizer that measures text for a model. */
public final class TokenCounters {
    private static final Set<String> OPENAI_MODELS =
            Set.of("text-embedding-3-small", "text-embedding-3-large", "text-embedding-ada-002");
    private static final int OPENAI_MAX_TOKENS = 8191;
    /** Longer than any passage with its context, so that those are counted exactly. */
    private static final int SLICE_CHARS = 2 * Chunks.MAX_CHARS;

    private static final EncodingRegistry ENCODINGS = Encodings.newLazyEncodingRegistry();

    private TokenCounters() {}

    /** @throws InvalidInputException if the spec names a tokenizer that cannot be loaded */
    public static TokenCounter of(EmbeddingSpec spec) {
        if (spec.getProvider().equals(Embedders.BUILTIN) || spec.getProvider().equals(Embedders.LOCAL)) {
            ModelCard card = ModelCard.of(spec);
            Tokenizer own = card.tokenizer();
            return limited(own instanceof WordPiece ? own : sliced(own), card.maxTokens(), card.passagePrefix());
        }
        // Gateways put the vendor first, as in openai/text-embedding-3-small.
        String model = spec.getModel().substring(spec.getModel().lastIndexOf('/') + 1);
        String tokenizer = spec.getTokenizer();
        if (OPENAI_MODELS.contains(model)) {
            return limited(
                    named(tokenizer == null ? EncodingType.CL100K_BASE.getName() : tokenizer),
                    OPENAI_MAX_TOKENS,
                    spec.getPassagePrefix());
        }
        return tokenizer == null ? WordPiece.INSTANCE : named(tokenizer);
    }

    /** The longest passage that a local model was trained on. It may accept longer ones, but embeds them less well. */
    public static int trainedLimit(EmbeddingSpec local) {
        ModelCard card = ModelCard.of(local);
        return card.trainedTokens() - card.tokenizer().count(card.passagePrefix());
    }

    /** Otherwise a tokenizer is given by its file. */
    public static boolean isEncoding(String tokenizer) {
        return EncodingType.fromName(tokenizer).isPresent();
    }

    private static TokenCounter named(String tokenizer) {
        Optional<EncodingType> encoding = EncodingType.fromName(tokenizer);
        if (encoding.isPresent()) {
            return sliced(ENCODINGS.getEncoding(encoding.get())::countTokensOrdinary);
        }
        File file = new File(tokenizer);
        if (!file.isFile()) {
            throw new InvalidInputException(
                    "'embedding.tokenizer' is '%s'; it must be cl100k_base, o200k_base or the path of a tokenizer.json"
                            .formatted(tokenizer));
        }
        return sliced(new TokenizerFile(file.toPath()));
    }

    private static TokenCounter limited(TokenCounter counter, int modelTokens, String prefix) {
        OptionalInt limit = OptionalInt.of(modelTokens - counter.count(prefix));
        return new TokenCounter() {
            @Override
            public int count(String text) {
                return counter.count(text);
            }

            @Override
            public OptionalInt modelLimit() {
                return limit;
            }
        };
    }

    /** Libraries take many times a text's size in memory, so a long one is given to them a slice at a time. */
    private static TokenCounter sliced(TokenCounter counter) {
        return text -> {
            int count = 0;
            int start = 0;
            while (text.length() - start > SLICE_CHARS) {
                String slice = text.substring(start, start + SLICE_CHARS);
                int end = slice.lastIndexOf(' ');
                if (end < SLICE_CHARS / 2) {
                    end = Character.isHighSurrogate(slice.charAt(SLICE_CHARS - 1)) ? SLICE_CHARS - 1 : SLICE_CHARS;
                }
                count += counter.count(slice.substring(0, end));
                start += end;
            }
            return count + counter.count(text.substring(start));
        };
    }
}
