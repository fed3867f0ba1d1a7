package dev.freshet.extraction.worker;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/** The worker's side: files in on standard input, answers out on standard output. */
public final class WorkerLoop {
    public interface Parser {
        /** @param progress restarts the clock, after a step that is slow by nature */
        Content read(String name, byte[] bytes, Runnable progress) throws UnreadableException;
    }

    private final DataOutputStream out =
            new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16));
    private final Parser parser;

    private WorkerLoop(Parser parser) {
        this.parser = parser;
    }

    /**
     * Never returns. This thread is always reading, also while another is stuck in a parser, so it sees the pipe close
     * however the parent ended.
     */
    public static void serve(Parser parser) {
        System.setOut(System.err);
        WorkerLoop loop = new WorkerLoop(parser);
        DataInputStream in = new DataInputStream(System.in);
        try {
            while (true) {
                loop.start(WorkerProtocol.readRequest(in));
            }
        } catch (IOException parentGone) {
            halt(0);
        }
    }

    private void start(WorkerProtocol.Request request) {
        Thread thread = new Thread(() -> answer(request), "parser");
        thread.setUncaughtExceptionHandler(
                (unused, error) -> halt(error instanceof OutOfMemoryError ? Worker.OUT_OF_MEMORY : 1));
        thread.start();
    }

    private synchronized void answer(WorkerProtocol.Request request) {
        try {
            try {
                WorkerProtocol.writeContent(
                        out,
                        parser.read(request.name, request.bytes, this::progress).trimmed());
            } catch (UnreadableException refusal) {
                WorkerProtocol.writeRefusal(out, refusal);
            }
        } catch (IOException parentGone) {
            halt(0);
        }
    }

    private void progress() {
        try {
            WorkerProtocol.writeProgress(out);
        } catch (IOException parentGone) {
            halt(0);
        }
    }

    private static void halt(int status) {
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(status);
    }
}
