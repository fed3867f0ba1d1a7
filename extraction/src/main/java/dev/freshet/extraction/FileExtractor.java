package dev.freshet.extraction;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.extraction.worker.WorkerPool;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every format that Freshet knows. Small text files are read on the calling thread. Everything else is read in a
 * worker process, where a parser that hangs or exhausts memory costs only that file. Making one starts nothing.
 */
public final class FileExtractor implements Extractor {
    private static final Logger LOG = LoggerFactory.getLogger(FileExtractor.class);
    private static final int VERSION = 4;
    private static final int IN_PROCESS_BYTES = 1 << 20;

    private final Formats formats;
    private final WorkerPool workers;
    private final int version;

    public FileExtractor() {
        this(ExtractionSettings.DEFAULTS);
    }

    public FileExtractor(ExtractionSettings settings) {
        List<String> ocr = Ocr.command(settings.ocrLanguages());
        formats = new Formats(settings.encoding(), Ocr.NONE);
        workers = new WorkerPool(
                WorkerMain.class,
                WorkerMain.arguments(settings.encoding(), ocr),
                new WorkerPool.Limit(
                        settings.workers(), settings.workerHeapMegabytes(), settings.timeout(), settings.idleTime()));
        // Whoever changes these, or installs Tesseract, wants the files that were misread or refused read again.
        version = Objects.hash(
                VERSION,
                String.valueOf(settings.encoding()),
                ocr.isEmpty() ? "" : String.join("+", settings.ocrLanguages()),
                settings.timeout().toMillis(),
                settings.workerHeapMegabytes());
    }

    @Override
    public int version() {
        return version;
    }

    @Override
    public boolean accepts(String name) {
        return FileName.of(name).mayBeDocument();
    }

    /** Even a small file for a worker may have to wait for it to start, or be a scan. */
    @Override
    public boolean isSlow(String name, long size) {
        FileName file = FileName.of(name);
        return size > IN_PROCESS_BYTES || file.isBinaryDocument() || file.isMail();
    }

    @Override
    public Content extract(String name, byte[] bytes) throws IOException {
        if (bytes.length > Limits.FILE_BYTES) {
            throw UnreadableException.unusable(
                    "The file is %d bytes; the limit is %d".formatted(bytes.length, Limits.FILE_BYTES));
        }
        FileName file = FileName.of(name);
        boolean inProcess = switch (Container.of(file, bytes)) {
            case TEXT -> bytes.length <= IN_PROCESS_BYTES;
            case UNKNOWN -> true;
            default -> false;
        };
        Content content = inProcess ? formats.read(file, bytes) : workers.read(name, bytes);
        content.remarks().forEach(remark -> LOG.info("{}: {}", Inline.oneLine(name), remark));
        return content;
    }

    @Override
    public Content extractCode(String extension, String code) {
        return TextFormats.read(FileName.of("code." + extension), code);
    }

    @Override
    public void close() {
        workers.close();
    }
}
