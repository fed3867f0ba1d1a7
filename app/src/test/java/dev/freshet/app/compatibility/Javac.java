package dev.freshet.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.spi.ToolProvider;

/** Builds a jar as a plug-in's author would. */
final class Javac {
    private Javac() {}

    /** The jar also gets whatever is in the folder of classes already. */
    static Path buildJar(Path source, String classPath, Path classes, Path jar) {
        run("javac", "-proc:none", "--release", "17", "-cp", classPath, "-d", classes.toString(), source.toString());
        run("jar", "--create", "--no-manifest", "--file", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(writer, writer, arguments))
                .as(output::toString)
                .isZero();
    }
}
