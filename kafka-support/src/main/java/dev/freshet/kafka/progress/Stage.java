package dev.freshet.kafka.progress;

import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Generation;
import java.util.List;

/**
 * One consumer group of the pipeline.
 *
 * @param name such as {@code chunker.g1}. It starts the keys of the stage's failures and backlogs.
 */
public record Stage(String name, String group, String input) {
    /** The stage named in failures of sources, which belong to no generation. */
    public static final String CONNECTORS = "connectors";

    /** Named in place of a stage for what a source left out on purpose. It shares the failures topic, but is none. */
    public static final String SKIPPED = "skipped";

    public static Stage connectors(Topics topics) {
        return of(topics, CONNECTORS, topics.sourceRequests());
    }

    public static Stage chunker(Topics topics, int lineage) {
        return of(topics, "chunker.g" + lineage, topics.documents());
    }

    public static Stage embedder(Topics topics, int lineage) {
        return of(topics, "embedder.g" + lineage, topics.chunks(lineage));
    }

    public static Stage sink(Topics topics, Generation generation) {
        return of(topics, "sink.g" + generation.getId(), topics.embedded(generation.getLineage()));
    }

    /** The stages that feed a generation's index, upstream first. */
    public static List<Stage> allOf(Topics topics, Generation generation) {
        int lineage = generation.getLineage();
        return List.of(chunker(topics, lineage), embedder(topics, lineage), sink(topics, generation));
    }

    private static Stage of(Topics topics, String name, String input) {
        return new Stage(name, topics.name(name), input);
    }

    /** For messages. In {@link #name}, which is stored, a lineage's number looks like a generation's. */
    public String describe() {
        String of = name.startsWith("sink.") ? "generation" : "lineage";
        return "%s (%s %s)".formatted(name, of, name.substring(name.indexOf(".g") + 2));
    }

    /** The key, in the failures or backlogs topic, of something that belongs to this stage. */
    public String keyFor(Object subject) {
        return name + "/" + subject;
    }
}
