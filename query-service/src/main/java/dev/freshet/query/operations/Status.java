package dev.freshet.query.operations;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of the pipeline, with counts for one workspace.
 *
 * @param rebuild null unless one is running
 */
public record Status(
        long documents,
        long chunks,
        long pendingEmbeddings,
        long failures,
        int generation,
        boolean idle,
        List<StageStatus> stages,
        @Nullable Rebuild rebuild,
        List<String> notices) {

    public record StageStatus(
            String name, long lag, long backlog, @Nullable String obstacle) {}

    /**
     * The generation being filled, with what it holds so far.
     *
     * @param hold why it does not serve, though it has caught up
     */
    public record Rebuild(
            int generation,
            long documents,
            long chunks,
            long pendingEmbeddings,
            long lag,
            @Nullable String hold) {}
}
