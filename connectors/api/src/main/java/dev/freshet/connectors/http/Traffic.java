package dev.freshet.connectors.http;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One source's requests as the runtime sees them. The runtime enrols each thread that calls the source, so that every
 * {@link Http} knows what a call is for and can say why it waits. A source need not use it. Thread-safe.
 */
public final class Traffic {
    private static final ThreadLocal<Caller> CALLER =
            ThreadLocal.withInitial(() -> new Traffic(false).new Caller(false));

    /** @param holdsChanges false if only listings and first loads wait */
    public record Wait(String reason, boolean holdsChanges) {}

    private final boolean impatient;
    private final Map<Thread, Wait> waits = new ConcurrentHashMap<>();

    /** @param impatient whether calls should give up early, because the runtime itself tries again what fails */
    public Traffic(boolean impatient) {
        this.impatient = impatient;
    }

    /** @param background whether the thread's calls should leave the end of a quota to polls and webhooks */
    public Caller enrol(boolean background) {
        Caller caller = new Caller(background);
        caller.adopt();
        return caller;
    }

    public static Caller caller() {
        return CALLER.get();
    }

    /** The gravest of those under way. */
    public Optional<Wait> currentWait() {
        return waits.values().stream()
                .max(Comparator.comparing(Wait::holdsChanges).thenComparing(Wait::reason));
    }

    /** One piece of work. */
    public final class Caller {
        final boolean background;
        private final AtomicLong requests = new AtomicLong();

        private Caller(boolean background) {
            this.background = background;
        }

        /** Makes this thread's calls part of the same work. */
        public void adopt() {
            CALLER.set(this);
        }

        /** Without those that were answered "not modified", which cost no quota. */
        public long requests() {
            return requests.get();
        }

        boolean isImpatient() {
            return impatient;
        }

        void count() {
            requests.incrementAndGet();
        }

        void beginWait(Wait wait) {
            waits.put(Thread.currentThread(), wait);
        }

        void endWait() {
            waits.remove(Thread.currentThread());
        }
    }
}
