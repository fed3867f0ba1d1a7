package dev.freshet.broker;

import dev.freshet.concurrent.Loop;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An embedded broker that outlasts a full disk. Kafka ends its process when it cannot write. This stops only the broker,
 * and starts it again once there is room; it then recovers its logs as after a kill. One to a process.
 */
public final class RestartingBroker implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(RestartingBroker.class);

    private final Supplier<EmbeddedBroker> start;
    private final BooleanSupplier isDiskFull;
    private final Loop loop;
    private volatile @Nullable EmbeddedBroker broker;
    private volatile boolean failed;

    public RestartingBroker(Supplier<EmbeddedBroker> start, BooleanSupplier isDiskFull) {
        this.start = start;
        this.isDiskFull = isDiskFull;
        this.broker = start.get();
        this.loop = new Loop("broker", this::restartIfFailed).start();
        Exit.setHaltProcedure(this::halt);
        Exit.setExitProcedure(this::halt);
    }

    private void halt(int status, @Nullable String message) {
        if (!failed && !isDiskFull.getAsBoolean()) {
            System.err.println("freshet: the embedded Kafka broker has failed; the log has the cause");
            Runtime.getRuntime().halt(status);
        }
        failed = true;
        loop.wake();
        // Kafka's threads do not expect to come back from here.
        throw new IllegalStateException("The broker cannot write to its disk");
    }

    private Duration restartIfFailed() {
        if (!failed) {
            return Duration.ofDays(1);
        }
        stop();
        if (isDiskFull.getAsBoolean()) {
            return Duration.ofMillis(500);
        }
        broker = start.get();
        failed = false;
        log.info("The broker runs again");
        return Duration.ZERO;
    }

    private void stop() {
        EmbeddedBroker running = broker;
        broker = null;
        if (running != null) {
            running.close();
        }
    }

    @Override
    public void close() {
        loop.finish();
        stop();
        Exit.resetHaltProcedure();
        Exit.resetExitProcedure();
    }
}
