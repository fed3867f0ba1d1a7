package dev.freshet.connectors.database;

import dev.freshet.connectors.Hints;
import org.jspecify.annotations.Nullable;

/**
 * Asks for a scan, but only once the running one has succeeded. Otherwise an engine that fails as it starts would be
 * started again without a pause. Thread-safe.
 */
final class ScanTrigger implements Runnable {
    private @Nullable Hints hints;
    private boolean held;
    private boolean wanted;

    synchronized void sendTo(Hints hints) {
        this.hints = hints;
    }

    synchronized void hold() {
        held = true;
        wanted = false;
    }

    synchronized void resume() {
        held = false;
        if (wanted) {
            run();
        }
    }

    @Override
    public synchronized void run() {
        wanted = held;
        if (!held && hints != null) {
            hints.poll();
        }
    }
}
