package dev.freshet.connectors.sync;

import dev.freshet.connectors.Part;
import dev.freshet.schemas.avro.PartState;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One poll of a part, or one attempt at its listing. */
final class PartRun extends ScanRun {
    private final Part part;
    private final Set<String> offered;
    private final LiveBudget budget;

    /** @param offered takes the ids that a listing offers */
    PartRun(
            SyncContext context,
            Ledger ledger,
            Part part,
            boolean full,
            boolean onDemand,
            Set<String> offered,
            LiveBudget budget) {
        super(context, ledger, full, onDemand);
        this.part = part;
        this.offered = offered;
        this.budget = budget;
    }

    @Override
    protected void offered(String id) {
        if (isFull()) {
            offered.add(id);
            ledger.assign(id, part.id());
        }
    }

    @Override
    protected @Nullable String owner() {
        return isFull() ? part.id() : null;
    }

    @Override
    protected boolean handsOnLoads() {
        return !isFull();
    }

    @Override
    protected boolean admitsLive(int changes) {
        return budget.admits(changes);
    }

    @Override
    public Optional<String> checkpoint() {
        PartState state = ledger.stateOf(part.id());
        return Optional.ofNullable(isFull() ? state.getCursor() : state.getPosition());
    }

    @Override
    public void saveCheckpoint(String place) {
        flush(null);
        ledger.update(
                part.id(),
                state -> isFull() ? state.setCursor(place.isEmpty() ? null : place) : state.setPosition(place));
    }

    @Override
    public List<String> knownIdsOfPart() {
        return Stream.concat(
                        ledger.idsOf(part.id()).stream(),
                        ledger.idsOf(PartIndex.NONE).stream().filter(part::holds))
                .toList();
    }

    /** Polls do not wait for it. */
    @Override
    public boolean takePollRequest() {
        return false;
    }

    /** A listing says so by returning. */
    @Override
    public void listedEverything() {}
}
