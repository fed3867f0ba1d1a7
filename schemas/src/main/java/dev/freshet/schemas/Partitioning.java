package dev.freshet.schemas;

/** Places keys by their hash alone, so that no client's default partitioner has a say. */
final class Partitioning {
    private Partitioning() {}

    static int ofHash(String hash, int partitions) {
        return (int) (Long.parseLong(hash, 0, 8, 16) % partitions);
    }
}
