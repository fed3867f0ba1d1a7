package dev.freshet.connectors.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.SourceType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds a plug-in from one file of Java, with classes that are nowhere on the class path. */
public record PluginJar(String className, Path classes) {
    public static PluginJar compile(String className, String code, Path scratch) throws IOException {
        Path work = Files.createTempDirectory(scratch, "build");
        Path file = Files.writeString(work.resolve(className.replaceFirst(".*\\.", "") + ".java"), code);
        Path classes = work.resolve("classes");
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int exit = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        messages,
                        messages,
                        "-proc:none",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "-d",
                        classes.toString(),
                        file.toString());
        assertThat(exit).as(messages.toString(UTF_8)).isZero();
        return new PluginJar(className, classes);
    }

    /** The same classes, with another name in the service file. */
    public PluginJar declaring(String name) {
        return new PluginJar(name, classes);
    }

    public Path writeTo(Path jar) throws IOException {
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.walk(classes)) {
            out.putNextEntry(new JarEntry("META-INF/services/" + SourceType.class.getName()));
            out.write(className.getBytes(UTF_8));
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
                Files.copy(file, out);
            }
        }
        return jar;
    }
}
