package dev.freshet.chunker;

/** Deferred documents queue by size, each with threads of its own, so that none waits behind a much larger one. */
public enum DocumentSize {
    SMALL,
    MEDIUM,
    LARGE;

    static DocumentSize of(int bytes) {
        return bytes <= 32 << 10 ? SMALL : bytes <= 1 << 20 ? MEDIUM : LARGE;
    }
}
