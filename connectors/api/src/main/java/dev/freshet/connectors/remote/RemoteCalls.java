package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What every source for a service with credentials does alike, whether or not it has parts. */
final class RemoteCalls {
    /** No item's id starts like this. */
    static final String PROBLEM = "access/";

    interface Attempt<T> {
        T run() throws IOException;
    }

    private RemoteCalls() {}

    static boolean succeeds(Attempt<?> call) {
        try {
            call.run();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    static Optional<Item> fetch(String id, Attempt<Optional<Item>> read) throws IOException {
        try {
            return read.run();
        } catch (RefusedException e) {
            // Whatever shut the token out may have shut out others too, so the old text cannot stay.
            return Optional.of(Item.unusable(id, "The token may no longer read it: " + e.getMessage()));
        }
    }

    static List<Check> check(Attempt<String> signIn, Sink<List<Check>> rights) throws IOException {
        List<Check> checks = new ArrayList<>();
        try {
            checks.add(Check.passed("Credentials", "Signed in as " + signIn.run()));
            rights.accept(checks);
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            checks.add(Check.failed(checks.isEmpty() ? "Credentials" : "Rights", String.valueOf(e.getMessage())));
        }
        return checks;
    }
}
