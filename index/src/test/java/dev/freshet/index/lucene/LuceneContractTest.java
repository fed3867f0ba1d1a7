package dev.freshet.index.lucene;

import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.SearchIndexContract;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class LuceneContractTest extends SearchIndexContract {
    @TempDir
    Path folder;

    @Override
    protected SearchIndex open() {
        return LuceneIndex.open(folder.resolve("index"));
    }
}
