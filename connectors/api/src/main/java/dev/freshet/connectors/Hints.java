package dev.freshet.connectors;

/** Word that something may have changed. A wrong hint costs a fetch, and a lost one is made up for by a later scan. */
public interface Hints {
    void changed(String id);

    /** For every known item whose id starts with the prefix. */
    void changedUnder(String prefix);

    /** Asks for a scan now, for a source that has changes ready to report. */
    void poll();

    /** Asks for a full scan. */
    void rescan();
}
