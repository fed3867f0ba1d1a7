package dev.freshet.benchmarks;

import dev.freshet.concurrent.Resources;
import dev.freshet.concurrent.Threads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;

/** A TCP proxy on loopback that holds whatever it reads for a fixed time in each direction, as a network would. */
final class DelayedLink implements AutoCloseable {
    private final ServerSocket server;
    private final Duration delay;
    private final Resources sockets = new Resources();

    DelayedLink(int targetPort, Duration delay) throws IOException {
        this.delay = delay;
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        server = sockets.add(new ServerSocket(0, 200, loopback));
        inBackground(() -> {
            while (!server.isClosed()) {
                Socket client = sockets.add(server.accept());
                Socket target = sockets.add(new Socket(loopback, targetPort));
                inBackground(() -> copy(client, target));
                inBackground(() -> copy(target, client));
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    private void copy(Socket from, Socket to) throws IOException {
        to.setTcpNoDelay(true);
        byte[] buffer = new byte[256 << 10];
        try (to) {
            for (int read = from.getInputStream().read(buffer);
                    read >= 0;
                    read = from.getInputStream().read(buffer)) {
                Threads.pause(delay);
                to.getOutputStream().write(buffer, 0, read);
            }
        }
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void inBackground(Work work) {
        Threads.daemon("link").newThread(() -> untilClosed(work)).start();
    }

    private static void untilClosed(Work work) {
        try {
            work.run();
        } catch (IOException closed) {
            // One side has hung up, and the other is told by its own socket.
        }
    }

    @Override
    public void close() {
        sockets.close();
    }
}
