package dev.freshet.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.server.ServerSocketFactory;

/** Two free ports on loopback, which stay bound until the broker takes them, so that nothing else can in between. */
final class ReservedPorts implements ServerSocketFactory {
    private final Map<Integer, ServerSocketChannel> reserved = new ConcurrentHashMap<>();
    final int broker = reserve();
    final int controller = reserve();

    private int reserve() {
        try {
            ServerSocketChannel channel =
                    ServerSocketChannel.open().setOption(StandardSocketOptions.SO_REUSEADDR, true);
            channel.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0))
                    .configureBlocking(false);
            reserved.put(channel.socket().getLocalPort(), channel);
            return channel.socket().getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A broker that starts again at the same address binds it anew. */
    @Override
    public ServerSocketChannel openServerSocket(String listener, InetSocketAddress address, int backlog, int buffer)
            throws IOException {
        ServerSocketChannel channel = reserved.remove(address.getPort());
        return channel != null ? channel : INSTANCE.openServerSocket(listener, address, backlog, buffer);
    }
}
