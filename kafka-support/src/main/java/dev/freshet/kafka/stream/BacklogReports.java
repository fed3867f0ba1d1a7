package dev.freshet.kafka.stream;

import dev.freshet.kafka.progress.Stage;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Backlog;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a task's backlog in the task's own transaction. Whether there is one, and from where, is always exact, since
 * idleness and readiness rest on that. Its size may be a moment old.
 */
final class BacklogReports {
    private static final long INTERVAL_MILLIS = 500;

    private final String key;
    private final StageTask task;
    private final StageLogic logic;
    private @Nullable Backlog reported;
    private long reportedAt;

    BacklogReports(Stage stage, StageTask task, StageLogic logic) {
        this.key = stage.keyFor(task.partition());
        this.task = task;
        this.logic = logic;
    }

    void update() {
        Backlog backlog = logic.backlog();
        Backlog last = reported;
        boolean due = last == null
                || (backlog.getSize() == 0) != (last.getSize() == 0)
                || !Objects.equals(backlog.getHeldFrom(), last.getHeldFrom())
                || (task.now() - reportedAt >= INTERVAL_MILLIS && !backlog.equals(last));
        if (due) {
            task.write(StageTopology.BACKLOGS, key, Codec.BACKLOG.encode(backlog));
            reported = backlog;
            reportedAt = task.now();
        }
    }
}
