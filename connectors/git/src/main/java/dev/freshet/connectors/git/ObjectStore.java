package dev.freshet.connectors.git;

import java.io.IOException;
import java.util.Set;
import java.util.SortedMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;

/** Where a repository's objects are read from. Thread-safe. */
interface ObjectStore extends AutoCloseable {
    interface Reading<T> {
        T from(ObjectReader objects) throws IOException;
    }

    /** The chosen branches' tips as they are now, by name. All that they lead to can then be read. */
    SortedMap<String, ObjectId> update(Branches branches) throws IOException;

    /** The chosen branches' names, without fetching or storing anything. */
    default Set<String> peek(Branches branches) throws IOException {
        return update(branches).keySet();
    }

    <T> T read(Reading<T> reading) throws IOException;

    @Override
    void close();
}
