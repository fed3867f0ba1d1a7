package dev.freshet.connectors.http;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.Locale;

/** A scheme, a host and a port: the unit to which credentials are entrusted. */
public record Origin(String scheme, String host, int port) {
    public static Origin of(URI url) {
        String scheme = requireNonNullElse(url.getScheme(), "").toLowerCase(Locale.ROOT);
        String host = requireNonNullElse(url.getHost(), "").toLowerCase(Locale.ROOT);
        return new Origin(scheme, host, url.getPort() < 0 ? defaultPort(scheme) : url.getPort());
    }

    /** An address as messages may show it: without its user and its query, which can hold secrets. */
    public static String describe(URI url) {
        return of(url) + requireNonNullElse(url.getRawPath(), "").split(";", 2)[0];
    }

    /** Whether a request can be sent there at all. */
    public boolean isWeb() {
        return (isSecure() || scheme.equals("http")) && !host.isEmpty() && port <= 0xFFFF;
    }

    public boolean isSecure() {
        return scheme.equals("https");
    }

    public boolean holds(URI url) {
        return equals(of(url));
    }

    private static int defaultPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }

    @Override
    public String toString() {
        return scheme + "://" + host + (port == defaultPort(scheme) ? "" : ":" + port);
    }
}
