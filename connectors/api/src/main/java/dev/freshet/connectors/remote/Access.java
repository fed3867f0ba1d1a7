package dev.freshet.connectors.remote;

import dev.freshet.connectors.SourceContext;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;

/**
 * What a source has learnt about access while it read items: which groups their readers name, and what it was refused.
 * Any item can name a group, so the names are saved with the checkpoint. Thread-safe.
 */
public final class Access {
    private final SourceContext context;
    private final CountDownLatch restored = new CountDownLatch(1);
    private final Set<String> named = new TreeSet<>();
    private final Set<String> namedInThisListing = new HashSet<>();
    private final Map<String, String> problems = new TreeMap<>();
    private final Set<String> unconfirmed = new HashSet<>();
    private boolean unsaved;

    Access(SourceContext context) {
        this.context = context;
    }

    /** The reader for one of the service's groups, whose members are mirrored from now on. */
    public synchronized String group(String name) {
        unsaved |= named.add(name);
        namedInThisListing.add(name);
        return context.group(name);
    }

    /** Lists a cause among the source's failures, until a full listing no longer meets it. */
    public synchronized void report(String subject, String cause) {
        problems.put(subject, cause);
        unconfirmed.remove(subject);
    }

    /** Takes a cause off the list without waiting for a full listing. */
    public synchronized void resolve(String subject) {
        problems.remove(subject);
    }

    synchronized Map<String, String> problems() {
        return new TreeMap<>(problems);
    }

    synchronized void restore(Collection<String> names) {
        if (restored.getCount() > 0) {
            named.addAll(names);
            restored.countDown();
        }
    }

    /** Waits for the first scan to bring the checkpoint, since a group that is left out would lose its members. */
    List<String> groups() throws InterruptedIOException {
        try {
            restored.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The source is stopping");
        }
        synchronized (this) {
            return List.copyOf(named);
        }
    }

    synchronized boolean hasUnsavedGroups() {
        return unsaved;
    }

    synchronized List<String> groupsToSave() {
        unsaved = false;
        return List.copyOf(named);
    }

    /** For listings that run part by part: the causes stay listed until all have ended without meeting them. */
    synchronized void doubtProblems() {
        unconfirmed.addAll(problems.keySet());
    }

    synchronized void dropDoubtedProblems() {
        problems.keySet().removeAll(unconfirmed);
        unconfirmed.clear();
        named.clear();
        namedInThisListing.clear();
    }

    synchronized void beginListing() {
        namedInThisListing.clear();
        problems.clear();
    }

    /** For a listing that has missed items which may still be there, and whose groups must keep their members. */
    public synchronized void keepGroups() {
        namedInThisListing.addAll(named);
    }

    /** Forgets the groups that no item names any more. */
    synchronized void endListing() {
        named.retainAll(namedInThisListing);
    }
}
