package dev.freshet.connectors.extract;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import java.io.IOException;

/** Reads every format that Freshet knows. */
public final class FileExtractor implements Extractor {
    private static final int VERSION = 2;

    private final Formats formats;

    public FileExtractor(ExtractionSettings settings) {
        formats = new Formats(settings.encoding());
    }

    @Override
    public int version() {
        return VERSION;
    }

    @Override
    public boolean accepts(String name) {
        return FileName.of(name).mayBeDocument();
    }

    @Override
    public boolean isSlow(String name, long size) {
        return size > 1 << 20;
    }

    @Override
    public Content extract(String name, byte[] bytes) throws IOException {
        return formats.read(FileName.of(name), bytes);
    }
}
