package dev.freshet.app;

import dev.freshet.milvus.MilvusLite;
import java.util.Map;

class MilvusRetrievalTest extends RetrievalContract {
    @Override
    Map<String, ?> index() {
        MilvusLite.assumeAvailable();
        return Map.of("type", "milvus", "uri", resources.add(MilvusLite.start()).uri());
    }
}
