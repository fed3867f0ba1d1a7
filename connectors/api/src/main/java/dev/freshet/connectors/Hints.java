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

    /** Asks for a poll of one {@link Part}. */
    default void poll(String part) {
        poll();
    }

    /** Asks for a listing of one {@link Part}, ahead of those that are merely due. */
    default void rescan(String part) {
        rescan();
    }

    /** Asks for one group's members to be read now. It is named as for {@link SourceContext#group}. */
    default void groupChanged(String name) {
        poll();
    }
}
