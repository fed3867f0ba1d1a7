package dev.freshet.connectors.database;

/** @param type as a cast would name it */
record Column(String name, String type, Kind kind) {
    enum Kind {
        /** Its text names one value exactly, so it can be part of a key. */
        EXACT,
        /** Left out of documents, but it can be part of a key. */
        BINARY,
        ARRAY,
        /** It has no text that is worth reading. */
        OPAQUE,
        OTHER
    }

    boolean canBeKey() {
        return kind == Kind.EXACT || kind == Kind.BINARY;
    }

    boolean isReadable() {
        return kind != Kind.BINARY && kind != Kind.OPAQUE;
    }
}
