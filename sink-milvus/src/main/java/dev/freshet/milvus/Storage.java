package dev.freshet.milvus;

import static java.util.Objects.requireNonNull;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.analysis.VectorSpace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A generation's two collections. The chunks collection is the truth. The vectors collection is made with the first
 * vector, when the dimension is known. That a collection is there is remembered until a call fails; that it is missing
 * is not, since another process may make it.
 */
final class Storage {
    static final String FORMAT = "freshet.format";
    static final String INCARNATION = "freshet.incarnation";

    private static final Logger LOG = LoggerFactory.getLogger(Storage.class);

    private static final String MODEL = "freshet.model";
    private static final String DIMENSION = "freshet.dimension";

    private final CollectionNames names;
    private final Admin admin;
    private final CollectionRows chunks;
    private final CollectionRows vectors;

    private volatile boolean chunksLoaded;
    private volatile @Nullable VectorSpace space;

    Storage(Connection connection, CollectionNames names) {
        this.names = names;
        this.admin = new Admin(connection);
        this.chunks = new CollectionRows(connection, names.chunks());
        this.vectors = new CollectionRows(connection, names.vectors());
    }

    CollectionRows chunks() {
        return chunks;
    }

    CollectionRows vectors() {
        return vectors;
    }

    /** Whether the generation exists. If so, its chunks can now be read. */
    boolean hasChunks() {
        if (!chunksLoaded && admin.exists(names.chunks())) {
            checkedProperties(names.chunks());
            admin.load(names.chunks(), Layout.chunkIndexes());
            chunksLoaded = true;
        }
        return chunksLoaded;
    }

    /** Empty until there is a vectors collection. Otherwise that can now be read. */
    Optional<VectorSpace> space() {
        VectorSpace known = space;
        if (known == null && admin.exists(names.vectors())) {
            Map<String, String> properties = checkedProperties(names.vectors());
            known = new VectorSpace(requireNonNull(properties.get(MODEL)), Integer.parseInt(properties.get(DIMENSION)));
            admin.load(names.vectors(), Layout.vectorIndexes());
            space = known;
        }
        return Optional.ofNullable(known);
    }

    /** Tells this chunks collection from an earlier or later one of the same name. */
    Optional<String> incarnation() {
        return admin.exists(names.chunks())
                ? Optional.ofNullable(checkedProperties(names.chunks()).get(INCARNATION))
                : Optional.empty();
    }

    void createChunks() {
        admin.create(
                names.chunks(),
                Layout.chunks(),
                Map.of(
                        FORMAT,
                        Integer.toString(Layout.FORMAT),
                        INCARNATION,
                        UUID.randomUUID().toString()));
        admin.load(names.chunks(), Layout.chunkIndexes());
    }

    /** @return the space that stands, which is another if another process came first */
    VectorSpace createVectors(VectorSpace wanted) {
        admin.create(
                names.vectors(),
                Layout.vectors(wanted.dimension()),
                Map.of(
                        FORMAT, Integer.toString(Layout.FORMAT),
                        MODEL, wanted.model(),
                        DIMENSION, Integer.toString(wanted.dimension())));
        return space().orElseThrow(() -> new IndexUnavailableException(names.vectors() + " was dropped", null));
    }

    /** The mark is kept in Milvus, because the process that stores the first vector may be another. */
    void markServing() {
        admin.point(names.servingAlias(), names.chunks());
        if (space().isPresent()) {
            publishIfServing();
        }
    }

    /** To be called once there are vectors. */
    void publishIfServing() {
        if (!admin.aliasesOf(names.chunks()).contains(names.servingAlias())) {
            return;
        }
        if (admin.isCollection(names.passagesAlias())) {
            LOG.warn(
                    "Milvus has a collection named {}, so the alias of that name is not set. LangChain4j makes one if it starts before the first vector is stored. Drop it and restart.",
                    names.passagesAlias());
        } else {
            admin.point(names.passagesAlias(), names.vectors());
        }
    }

    void ping() {
        admin.exists(names.chunks());
    }

    List<String> existing() {
        return Stream.of(names.chunks(), names.vectors()).filter(admin::exists).toList();
    }

    /** The bookmarks go first, so a drop that is cut short leaves nothing that passes for a complete index. */
    void drop() {
        admin.drop(names.chunks());
        admin.drop(names.vectors());
    }

    /** After a failure, collections may have been dropped or released. */
    void forget() {
        chunksLoaded = false;
        space = null;
    }

    private Map<String, String> checkedProperties(String collection) {
        Map<String, String> properties = admin.properties(collection);
        String format = properties.get(FORMAT);
        if (format == null || !Layout.READABLE_FORMATS.contains(format)) {
            throw new IndexUnavailableException(
                    format == null
                            ? "Milvus has a collection %s that Freshet did not make".formatted(collection)
                            : "Milvus's collection %s has format %s, but this version of Freshet reads format %d"
                                    .formatted(collection, format, Layout.FORMAT),
                    null);
        }
        return properties;
    }
}
