package dev.freshet.milvus;

import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.SearchIndexContract;

class MilvusContractTest extends SearchIndexContract {
    private MilvusSettings settings;

    @Override
    protected SearchIndex open() {
        if (settings == null) {
            settings = SharedMilvus.newSettings();
        }
        return MilvusIndex.open(settings, 1);
    }
}
