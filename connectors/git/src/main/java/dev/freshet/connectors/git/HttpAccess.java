package dev.freshet.connectors.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.http.Origin;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.TransportHttp;
import org.eclipse.jgit.transport.http.HttpConnection;
import org.eclipse.jgit.transport.http.HttpConnectionFactory;
import org.eclipse.jgit.transport.http.JDKHttpConnection;

/** Signs in with a token, and connects to no origin but the configured one, whatever the server redirects to. */
final class HttpAccess implements Remote.Access {
    private final Origin origin;
    private final String username;
    private final GitRepository.Token token;
    private volatile List<String> sent = List.of();

    HttpAccess(URI url, String username, GitRepository.Token token) {
        this.origin = Origin.of(url);
        this.username = username;
        this.token = token;
    }

    @Override
    public void prepare(Transport transport, BooleanSupplier abandoned) throws IOException {
        TransportHttp http = (TransportHttp) transport;
        Optional<Secret> current = token.get();
        if (current.isPresent()) {
            String value = current.get().value().strip();
            sent = List.of(Base64.getEncoder().encodeToString((username + ":" + value).getBytes(UTF_8)), value);
            http.setPreemptiveBasicAuthentication(username, value);
        }
        http.setHttpConnectionFactory(new HttpConnectionFactory() {
            @Override
            public HttpConnection create(URL url) throws IOException {
                return create(url, Proxy.NO_PROXY);
            }

            @Override
            public HttpConnection create(URL url, Proxy proxy) throws IOException {
                Origin target = Origin.of(URI.create(url.getProtocol() + "://" + url.getAuthority()));
                if (!target.equals(origin)) {
                    throw new IOException("it redirects to " + target + ", which 'url' does not name");
                }
                return new Connection(url, proxy, abandoned);
            }
        });
    }

    @Override
    public String withoutSecrets(String message) {
        return sent.stream().reduce(message, (text, secret) -> text.replace(secret, "(secret)"));
    }

    /** Stops reading once the exchange is abandoned, so that a late answer cannot write to the clone. */
    private static final class Connection extends JDKHttpConnection {
        private final BooleanSupplier abandoned;

        Connection(URL url, Proxy proxy, BooleanSupplier abandoned) throws IOException {
            super(url, proxy);
            this.abandoned = abandoned;
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return new FilterInputStream(super.getInputStream()) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                    int count = super.read(buffer, offset, length);
                    if (abandoned.getAsBoolean()) {
                        throw new InterruptedIOException("The exchange was abandoned");
                    }
                    return count;
                }
            };
        }
    }
}
