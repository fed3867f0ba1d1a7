package dev.freshet.connectors.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class LedgerTest {
    private static final List<Change> CHANGE = List.of(Change.deletion("a"));

    private Runnable duringCommit;
    private final Ledger ledger = new Ledger(new SourceWriter() {
        @Override
        public Stored read() {
            return new Stored(Map.of(), null, Map.of(), Map.of());
        }

        @Override
        public void commit(List<Change> changes, String checkpoint, Priority priority) {
            duringCommit.run();
        }

        @Override
        public void commitGroups(Map<String, Set<String>> changed) {
            duringCommit.run();
        }

        @Override
        public void commitParts(Map<String, Optional<PartState>> states, Map<String, LedgerEntry> entries) {
            duringCommit.run();
        }

        @Override
        public void close() {}
    });

    /** Whoever took it for broken would reopen the source, and throw away the work of its other threads. */
    @Test
    void shouldNotLookBrokenWhileACommitIsUnderWay() {
        List<Boolean> seen = new ArrayList<>();
        duringCommit = () -> seen.add(ledger.isBroken());

        ledger.commit(CHANGE, null, Priority.LIVE);
        ledger.commitGroups(Map.of("group:a/b", Set.of("ada@example.com")));

        assertThat(seen).containsExactly(false, false);
    }

    @Test
    void shouldTakeNoFurtherCommitAfterOneHasFailed() {
        duringCommit = () -> {
            throw new KafkaException("Timed out");
        };
        assertThatThrownBy(() -> ledger.commit(CHANGE, "1", Priority.LIVE)).hasMessage("Timed out");
        duringCommit = () -> {};

        assertThatThrownBy(() -> ledger.commit(CHANGE, "2", Priority.LIVE)).hasMessageContaining("has failed");
        assertThat(ledger.checkpoint()).isEmpty();
    }
}
