package dev.freshet.app.node;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.push.Pushes;
import dev.freshet.query.Intake;
import dev.freshet.query.Refusal;
import java.io.IOException;
import java.io.InputStream;

/** Joins the query service's routes to the push source. */
record PushIntake(Pushes pushes) implements Intake {
    @Override
    public void pushOne(String workspace, InputStream json) throws IOException {
        pushes.pushOne(workspace, json);
    }

    @Override
    public int pushMany(String workspace, InputStream ndjson) throws IOException {
        return pushes.pushMany(workspace, ndjson);
    }

    @Override
    public void pushFile(Intake.File file, InputStream bytes) throws IOException {
        try {
            pushes.pushFile(
                    file.key(),
                    file.readers(),
                    content -> content.title(requireNonNullElse(file.title(), content.title()))
                            .url(file.url()),
                    bytes);
        } catch (UnreadableException e) {
            throw new Refusal(Refusal.Reason.UNREADABLE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void delete(String workspace, String id) {
        pushes.delete(workspace, id);
    }
}
