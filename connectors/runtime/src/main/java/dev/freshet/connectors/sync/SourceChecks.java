package dev.freshet.connectors.sync;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs a source's checks on an instance of its own, which publishes nothing. */
public final class SourceChecks {
    private SourceChecks() {}

    public static List<Check> run(SourceDefinition definition) {
        List<Check> checks = new ArrayList<>(
                List.of(Check.passed("settings", definition.source().location())));
        try (Source source = definition.source().opener().get()) {
            checks.addAll(source.check());
            if (checks.size() == 1) {
                checks.add(Check.passed("connection", "Not tried: this type has no checks. See: freshet sources"));
            }
        } catch (IOException | RuntimeException e) {
            checks.add(Check.failed("connection", ChangeDetector.describe(e)));
        }
        return checks;
    }
}
