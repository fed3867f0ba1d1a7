package dev.freshet.connectors;

import dev.freshet.extraction.FileExtractor;

/** The real extractor with its default settings, for the tests of sources. */
public final class TestExtractor {
    private TestExtractor() {}

    public static Extractor create() {
        return new FileExtractor();
    }
}
