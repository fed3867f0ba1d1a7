package dev.freshet.app.preview;

import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.Section;
import dev.freshet.client.Terminal;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.extraction.ExtractionSettings;
import dev.freshet.extraction.FileExtractor;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Generation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "preview", description = "Shows a file's text and chunks as they would be indexed. Needs no server.")
public final class PreviewCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE")
    private Path file = Path.of("");

    @Option(names = "--json", description = "Print it as JSON.")
    private boolean json;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "For its chunker, embedding and extraction settings. Default: ./freshet.yaml, if it exists.")
    private @Nullable Path config;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() {
        Section root = Settings.open(config);
        ExtractionSettings extraction = ExtractionSettings.read(root);
        root.section("extraction").rejectUnknownKeys();
        try (Extractor extractor = new FileExtractor(extraction)) {
            Generation generation = GenerationSettings.withoutSecrets(root);
            Content content = extractor
                    .extract(String.valueOf(file.getFileName()), bytes())
                    .trimmed();
            content.remarks().forEach(this::tell);
            Preview preview = Preview.of(content, generation);
            spec.commandLine().getOut().println(json ? PreviewViews.json(preview) : PreviewViews.text(preview));
            return 0;
        } catch (NoSuchFileException e) {
            tell("There is no such file");
        } catch (AccessDeniedException e) {
            tell("Permission to read it is denied");
        } catch (IOException e) {
            tell(String.valueOf(e.getMessage()));
        }
        return 1;
    }

    /** A pipe has no size, and one byte more than the limit is enough for the extractor to refuse it. */
    private byte[] bytes() throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) > Limits.FILE_BYTES) {
            throw new IOException(
                    "The file is %d bytes; the limit is %d".formatted(Files.size(file), Limits.FILE_BYTES));
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(Limits.FILE_BYTES + 1);
        }
    }

    private void tell(String message) {
        spec.commandLine().getErr().println("freshet: " + Terminal.oneLine(file + ": " + message));
    }
}
