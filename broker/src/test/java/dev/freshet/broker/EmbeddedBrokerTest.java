package dev.freshet.broker;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerTest {
    @Test
    void shouldLetNothingElseTakeItsPortBeforeItStarts() {
        EmbeddedBroker.Address address = EmbeddedBroker.Address.reserve();

        assertThatThrownBy(() -> new ServerSocket(
                                address.port(), 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))
                        .close())
                .isInstanceOf(BindException.class);
    }
}
