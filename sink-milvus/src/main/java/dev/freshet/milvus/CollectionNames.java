package dev.freshet.milvus;

import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;

/** What one generation's collections, and its installation's aliases, are called. */
record CollectionNames(String stem, int generation) {
    private static final int MAX_STEM_LENGTH = 200;

    static CollectionNames of(String prefix, int generation) {
        // Kafka already refuses topics that differ only by '.' and '_'.
        String plain = prefix.replace('.', '_');
        String legal = Limits.cut(plain.replaceAll("\\W", "_").replaceFirst("^(?=\\d|$)", "_"), MAX_STEM_LENGTH);
        // Any other change could give two installations one name.
        return new CollectionNames(
                legal.equals(plain) ? legal : legal + "_" + Hashes.of(prefix).substring(0, 8), generation);
    }

    String chunks() {
        return stem + "_g" + generation + "_chunks";
    }

    String vectors() {
        return stem + "_g" + generation + "_vectors";
    }

    /** Points at the serving generation's chunks. */
    String servingAlias() {
        return stem + "_serving";
    }

    /** Points at the serving generation's vectors, for other programs to read. */
    String passagesAlias() {
        return stem + "_passages";
    }
}
