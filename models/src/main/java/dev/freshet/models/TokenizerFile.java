package dev.freshet.models;

import ai.djl.huggingface.tokenizers.Encoding;
import ai.djl.huggingface.tokenizers.HuggingFaceTokenizer;
import ai.djl.util.Utils;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** A Hugging Face tokenizer.json, run by DJL. No other class may use DJL, since this one keeps it offline. */
final class TokenizerFile implements Tokenizer, PairTokenizer {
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
        this("embedding.tokenizer", file);
    }

    TokenizerFile(String setting, Path file) {
        this(setting, file, WHOLE_TEXT);
    }

    /** For {@link #pair}, which then shortens the longer text until both fit. */
    static TokenizerFile forPairs(String setting, Path file, int maxTokens) {
        String limit = Integer.toString(maxTokens);
        return new TokenizerFile(
                setting,
                file,
                Map.of("truncation", "true", "padding", "false", "maxLength", limit, "modelMaxLength", limit));
    }

    private TokenizerFile(String setting, Path file, Map<String, String> options) {
        if (!Utils.isOfflineMode()) {
            throw new InvalidInputException("'" + setting + "' cannot name a tokenizer.json while DJL_OFFLINE is set"
                    + " to anything but true: the tokenizer library would use the network");
        }
        try (InputStream json = Files.newInputStream(file)) {
            tokenizer = HuggingFaceTokenizer.newInstance(json, options);
        } catch (IOException | RuntimeException | LinkageError e) {
            throw new InvalidInputException("'%s': cannot load %s (%s)".formatted(setting, file, e));
        }
    }

    @Override
    public long[] encode(String text, int maxTokens) {
        long[] all = tokenizer.encode(text, true, false).getIds();
        long[] first = Arrays.copyOf(all, Math.min(all.length, maxTokens + 2));
        first[first.length - 1] = all[all.length - 1];
        return first;
    }

    @Override
    public Pair pair(String first, String second) {
        Encoding encoding = tokenizer.encode(first, second);
        return new Pair(LongBuffer.wrap(encoding.getIds()), LongBuffer.wrap(encoding.getTypeIds()));
    }

    @Override
    public int count(String text) {
        return ids(text).length;
    }

    long[] ids(String text) {
        return tokenizer.encode(text).getIds();
    }
}
