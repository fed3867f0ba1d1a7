package dev.freshet.index.contract;

import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.SearchIndex.IndexedChunk;
import dev.freshet.schemas.ChunkKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test an empty index, and short ways to fill and search it. */
public abstract class IndexFixture {
    protected static final ReadScope ALL = ReadScope.allOf(Sample.WORKSPACE);
    protected static final float[] EAST = {1, 0, 0, 0};
    protected static final float[] NORTH = {0, 1, 0, 0};

    protected SearchIndex index;

    /** Opens the same storage throughout one test, and storage of its own for each test. */
    protected abstract SearchIndex open();

    @BeforeEach
    protected void openIndex() {
        index = open();
    }

    @AfterEach
    protected void dropIndex() {
        if (index != null) {
            index.drop();
        }
    }

    protected void reopen() {
        index.close();
        index = open();
    }

    protected Map<ChunkKey, String> store(Sample... samples) {
        return store(List.of(samples));
    }

    protected Map<ChunkKey, String> store(List<Sample> samples) {
        return index.apply(samples.stream().map(Sample::upsert).toList());
    }

    protected List<String> byKeyword(String query, ReadScope scope) {
        return ids(index.searchKeyword(query, scope, 10));
    }

    protected List<String> byVector(float[] query, ReadScope scope) {
        return ids(index.searchVector(query, scope, 10));
    }

    protected List<IndexedChunk> entries(int partition) {
        List<IndexedChunk> entries = new ArrayList<>();
        index.forEach(partition, entries::add);
        return entries;
    }

    protected static List<String> ids(List<Hit> hits) {
        return hits.stream().map(hit -> hit.chunk().getInfo().getId()).toList();
    }

    protected static ReadScope readerOf(String... accessLists) {
        return ReadScope.of(List.of(new ReadScope.Grant(Sample.WORKSPACE, Set.of(accessLists))));
    }
}
