package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Source;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What every source for a service with credentials does alike: signing in, fetching one item, and checks. */
public abstract class RemoteSource implements Source {
    /** No item's id starts like this. */
    static final String PROBLEM = "access/";

    private volatile Optional<Hints> hints = Optional.empty();

    RemoteSource() {}

    /** Proves that the credentials work, and says whose they are. */
    protected abstract String authenticate() throws IOException;

    /** As {@link #fetch}. An id of any other form than the source's own is gone. */
    protected abstract Optional<Item> read(String id) throws IOException;

    /** Tries the rights, once the credentials have been found good. */
    protected abstract void checkRights(List<Check> checks) throws IOException;

    protected final Optional<Hints> hints() {
        return hints;
    }

    @Override
    public final void watch(Hints hints) {
        this.hints = Optional.of(hints);
    }

    @Override
    public boolean isAnswering() {
        try {
            authenticate();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public final Optional<Item> fetch(String id) throws IOException {
        try {
            return read(id);
        } catch (RefusedException e) {
            // Whatever shut the token out may have shut out others too, so the old text cannot stay.
            return Optional.of(Item.unusable(id, "The token may no longer read it: " + e.getMessage()));
        }
    }

    @Override
    public final List<Check> check() throws IOException {
        List<Check> checks = new ArrayList<>();
        try {
            checks.add(Check.passed("Credentials", "Signed in as " + authenticate()));
            checkRights(checks);
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            checks.add(Check.failed(checks.isEmpty() ? "Credentials" : "Rights", String.valueOf(e.getMessage())));
        }
        return checks;
    }
}
