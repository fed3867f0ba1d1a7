package dev.freshet.models.hub;

import java.io.PrintStream;

/** Shows a large download: on one line of a terminal, or in a log as a line for each fifth. */
final class ProgressBar implements AutoCloseable {
    private static final long MEGABYTE = 1_000_000;
    private static final int WIDTH = 25;

    private final String label;
    private final long total;
    private final PrintStream out;
    private final boolean terminal = Boolean.getBoolean("freshet.terminal");
    private int shown = -1;

    /** @param total negative if it is not known */
    ProgressBar(String label, long total, PrintStream out) {
        this.label = label;
        this.total = total;
        this.out = out;
    }

    void show(long done) {
        if (total < MEGABYTE) {
            return;
        }
        int percent = (int) Math.min(100, 100 * done / total);
        int step = terminal ? percent : percent / 20;
        if (step != shown) {
            shown = step;
            int filled = percent * WIDTH / 100;
            String line = "Fetching %s [%s%s] %d%% of %d MB"
                    .formatted(label, "#".repeat(filled), " ".repeat(WIDTH - filled), percent, total / MEGABYTE);
            out.print(terminal ? "\r\u001b[K" + line : line + System.lineSeparator());
            out.flush();
        }
    }

    @Override
    public void close() {
        if (terminal && shown >= 0) {
            out.println();
        }
    }
}
