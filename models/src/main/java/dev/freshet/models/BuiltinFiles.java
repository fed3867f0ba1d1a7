package dev.freshet.models;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The built-in model's files, which come on the class path. */
final class BuiltinFiles {
    private BuiltinFiles() {}

    static byte[] model() {
        return read(Embedders.BUILTIN_MODEL + ".onnx");
    }

    static byte[] tokenizer() {
        return read(Embedders.BUILTIN_MODEL + "-tokenizer.json");
    }

    private static byte[] read(String name) {
        try (InputStream in = BuiltinFiles.class.getResourceAsStream("/" + name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is missing from the class path");
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
