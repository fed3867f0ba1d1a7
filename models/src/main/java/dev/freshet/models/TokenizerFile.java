package dev.freshet.models;

import ai.djl.huggingface.tokenizers.HuggingFaceTokenizer;
import ai.djl.util.Utils;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A Hugging Face tokenizer.json, run by DJL. No other class may use DJL, since this one keeps it offline. */
final class TokenizerFile implements TokenCounter {
    static {
        // Otherwise DJL calls a cloud metadata address, and downloads a library on a machine with a GPU.
        System.setProperty("ai.djl.offline", "true");
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("RUST_FLAVOR", "cpu");
    }

    private static final Map<String, String> WHOLE_TEXT =
            Map.of("addSpecialTokens", "false", "truncation", "false", "padding", "false");

    private final HuggingFaceTokenizer tokenizer;

    TokenizerFile(Path file) {
        if (!Utils.isOfflineMode()) {
            throw new InvalidInputException("'embedding.tokenizer' cannot be a file while DJL_OFFLINE is set to"
                    + " anything but true: the tokenizer library would use the network");
        }
        try (InputStream json = Files.newInputStream(file)) {
            tokenizer = HuggingFaceTokenizer.newInstance(json, WHOLE_TEXT);
        } catch (IOException | RuntimeException | LinkageError e) {
            throw new InvalidInputException("'embedding.tokenizer': cannot load %s (%s)".formatted(file, e));
        }
    }

    @Override
    public int count(String text) {
        return ids(text).length;
    }

    long[] ids(String text) {
        return tokenizer.encode(text).getIds();
    }
}
