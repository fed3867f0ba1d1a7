package dev.freshet.app;

import java.util.Map;

class LuceneRetrievalTest extends RetrievalContract {
    @Override
    Map<String, ?> index() {
        return Map.of();
    }
}
