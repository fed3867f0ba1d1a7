package dev.freshet.schemas;

import java.util.List;

/** The names of one installation's topics, consumer groups and transactional ids. All start with its prefix. */
public record Topics(String prefix) {
    public static final String DEFAULT_PREFIX = "freshet";

    /**
     * A tombstone with this key is written to each partition from time to time, because a broker compacts a segment
     * only once a later record has closed it. Readers pass over it.
     */
    public static final String SWEEP_KEY = "~sweep";

    /** {@link DocumentKey} to Document, and {@link DocumentKey#readersKey} to ReadersChange. */
    public String documents() {
        return name("documents");
    }

    /** {@link ChunkKey} to Chunk, without vectors, or to DocumentHead. */
    public String chunks(int lineage) {
        return ofLineage("chunks", lineage);
    }

    /** {@link ChunkKey} to Chunk, with a vector as soon as there is one. */
    public String embedded(int lineage) {
        return ofLineage("embedded", lineage);
    }

    /** {@link Readers#id} and the end of a lease, to AccessList. */
    public String accessLists() {
        return name("access-lists");
    }

    /** {@code workspace/name} to Group. */
    public String groups() {
        return name("groups");
    }

    /** The hash of a secret to Token. */
    public String tokens() {
        return name("tokens");
    }

    /** Every revision of the Catalog. */
    public String generations() {
        return name("generations");
    }

    /** {@code stage/key} to Failure, for as long as it stands. */
    public String failures() {
        return name("failures");
    }

    /** A Failure for each record that a stage had to pass over. */
    public String deadLetters() {
        return name("dead-letters");
    }

    /** {@code stage/partition} to Backlog. */
    public String backlogs() {
        return name("backlogs");
    }

    /** A request's id to Redo, until it is done. */
    public String redos() {
        return name("redos");
    }

    /** {@link SourceKey} to SourceStatus. */
    public String sources() {
        return name("sources");
    }

    /** {@link SourceKey} to SourceRequest. */
    public String sourceRequests() {
        return name("source-requests");
    }

    /** {@link DocumentKey} to LedgerEntry, and {@link SourceKey} to Checkpoint. */
    public String ledger() {
        return name("ledger");
    }

    /** {@code duty/period} to Claim. */
    public String duties() {
        return name("duties");
    }

    /** An enquiry's id to Enquiry or Click. */
    public String searchLog() {
        return name("search-log");
    }

    /** A hash of workspace, person and question to Feedback. */
    public String feedback() {
        return name("feedback");
    }

    /** The topics that belong to no generation. */
    public List<String> shared() {
        return List.of(
                documents(),
                accessLists(),
                groups(),
                tokens(),
                generations(),
                failures(),
                deadLetters(),
                backlogs(),
                redos(),
                sources(),
                sourceRequests(),
                ledger(),
                duties(),
                searchLog(),
                feedback());
    }

    public String name(String suffix) {
        return prefix + "." + suffix;
    }

    private String ofLineage(String topic, int lineage) {
        return name(lineage == 1 ? topic : topic + ".g" + lineage);
    }
}
