package dev.freshet.models.hub;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects through the proxy that {@code HTTPS_PROXY} and its like name, as curl does, or else through the JVM's own. */
record Proxies(Map<String, String> environment) {
    private static final String BARRED_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";

    HttpURLConnection connect(URI target) throws IOException {
        String named = variable(target.getScheme() + "_proxy");
        named = named.isEmpty() ? variable("all_proxy") : named;
        if (named.isEmpty() || isExempt(target)) {
            return (HttpURLConnection) target.toURL().openConnection();
        }
        URI proxy = parse(named);
        if (proxy.getUserInfo() != null && System.getProperty(BARRED_IN_TUNNELS) == null) {
            // Otherwise the JDK keeps from the proxy the very password that was given for it.
            System.setProperty(BARRED_IN_TUNNELS, "");
        }
        HttpURLConnection connection = (HttpURLConnection) target.toURL()
                .openConnection(new Proxy(
                        proxy.getScheme().startsWith("socks") ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
                        InetSocketAddress.createUnresolved(
                                proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort())));
        if (proxy.getUserInfo() != null) {
            connection.setAuthenticator(signingInAs(proxy.getUserInfo().split(":", 2)));
        }
        return connection;
    }

    private static URI parse(String named) throws IOException {
        // The value may hold a password, so no message quotes it.
        String problem = "the proxy in the environment is not a URL with a host";
        try {
            URI proxy = new URI(named.contains("://") ? named : "http://" + named);
            if (proxy.getHost() == null) {
                throw new IOException(problem);
            }
            return proxy;
        } catch (URISyntaxException e) {
            throw new IOException(problem);
        }
    }

    private static Authenticator signingInAs(String[] user) {
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                return getRequestorType() == RequestorType.PROXY
                        ? new PasswordAuthentication(user[0], (user.length == 2 ? user[1] : "").toCharArray())
                        : null;
            }
        };
    }

    private boolean isExempt(URI target) {
        String host = "." + String.valueOf(target.getHost()).toLowerCase(Locale.ROOT);
        return Stream.of(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .map(entry -> "." + entry.replaceFirst("^\\*?\\.", ""))
                .anyMatch(entry ->
                        entry.equals(".*") || host.endsWith(entry) || (host + ":" + target.getPort()).endsWith(entry));
    }

    private String variable(String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }
}
