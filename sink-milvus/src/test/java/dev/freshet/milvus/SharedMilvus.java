package dev.freshet.milvus;

import java.util.UUID;

/** The server that tests share: the one that {@code freshet.test.milvus.uri} names, or else Milvus Lite. */
final class SharedMilvus {
    private static String uri = System.getProperty("freshet.test.milvus.uri");

    private SharedMilvus() {}

    /** Settings with a prefix that nothing else uses. */
    static synchronized MilvusSettings newSettings() {
        if (uri == null) {
            MilvusLite lite = MilvusLite.start();
            Runtime.getRuntime().addShutdownHook(new Thread(lite::close));
            uri = lite.uri();
        }
        String prefix = "test." + UUID.randomUUID().toString().substring(0, 8);
        return new MilvusSettings(uri, System.getProperty("freshet.test.milvus.token"), null, prefix);
    }
}
