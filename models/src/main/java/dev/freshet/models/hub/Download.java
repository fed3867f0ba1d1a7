package dev.freshet.models.hub;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Fetches one file from a hub, and checks it against the hash that the hub gives. A broken transfer is resumed. */
final class Download {
    private static final int ATTEMPTS = 3;
    private static final int MAX_REDIRECTS = 5;
    private static final Duration TO_CONNECT = Duration.ofSeconds(10);
    private static final Duration SILENCE = Duration.ofMinutes(1);
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final URI address;
    private final @Nullable String token;
    private final Proxies proxies;
    private final String label;
    private final PrintStream progress;
    private @Nullable String commit;
    private @Nullable String hash;

    Download(URI address, @Nullable String token, Proxies proxies, String label, PrintStream progress) {
        this.address = address;
        this.token = token;
        this.proxies = proxies;
        this.label = label;
        this.progress = progress;
    }

    /** False if the hub has no such file. */
    boolean to(Path file) throws IOException {
        for (int attempt = 1; ; attempt++) {
            HttpURLConnection response = open(Files.size(file));
            try {
                int status = response.getResponseCode();
                if (status == 404) {
                    return false;
                }
                if (status == 200 || status == 206) {
                    if (copy(response, file)) {
                        verify(file);
                        return true;
                    }
                    if (attempt == ATTEMPTS) {
                        throw failure("the transfer broke off " + ATTEMPTS + " times");
                    }
                } else if (status < 500 || attempt == ATTEMPTS) {
                    throw failure("it answered " + status
                            + (status == 401 || status == 403
                                    ? "; check the name, or set HF_TOKEN for a private model"
                                    : ""));
                }
            } finally {
                response.disconnect();
            }
        }
    }

    Optional<String> commit() {
        return Optional.ofNullable(commit);
    }

    /** Large files are redirected to a store, which must not see the token, and whose own ETag is no hash of ours. */
    private HttpURLConnection open(long from) throws IOException {
        URI next = address;
        try {
            for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
                HttpURLConnection response = request(next, from);
                int status = response.getResponseCode();
                if (isHub(next)) {
                    commit = commit == null ? response.getHeaderField("X-Repo-Commit") : commit;
                    hash = hash == null ? response.getHeaderField("X-Linked-Etag") : hash;
                    hash = hash == null && status == 200 ? response.getHeaderField("ETag") : hash;
                }
                String location = response.getHeaderField("Location");
                if (!REDIRECTS.contains(status) || location == null) {
                    return response;
                }
                response.disconnect();
                next = next.resolve(location);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw failure(e + "; HF_ENDPOINT names a mirror, and HTTPS_PROXY a proxy");
        }
        throw failure("it redirects without end");
    }

    private HttpURLConnection request(URI uri, long from) throws IOException {
        if (!"https".equals(uri.getScheme())
                && !("http".equals(uri.getScheme()) && "http".equals(address.getScheme()))) {
            throw new IOException("a '%s' address is not followed".formatted(uri.getScheme()));
        }
        HttpURLConnection request = proxies.connect(uri);
        request.setInstanceFollowRedirects(false);
        request.setConnectTimeout((int) TO_CONNECT.toMillis());
        request.setReadTimeout((int) SILENCE.toMillis());
        request.setRequestProperty("Accept", "*/*");
        request.setRequestProperty("Accept-Encoding", "identity");
        if (from > 0) {
            request.setRequestProperty("Range", "bytes=" + from + "-");
        }
        if (token != null && isHub(uri)) {
            request.setRequestProperty("Authorization", "Bearer " + token);
        }
        return request;
    }

    private boolean isHub(URI uri) {
        return Objects.equals(uri.getAuthority(), address.getAuthority());
    }

    /** False if the transfer broke off. A failure of the disk is thrown. */
    private boolean copy(HttpURLConnection response, Path file) throws IOException {
        boolean resumed = response.getResponseCode() == 206;
        long done = resumed ? Files.size(file) : 0;
        long total = response.getContentLengthLong() < 0 ? -1 : done + response.getContentLengthLong();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = response.getInputStream();
                OutputStream out = Files.newOutputStream(
                        file, resumed ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
                ProgressBar bar = new ProgressBar(label, total, progress)) {
            while (true) {
                int read;
                try {
                    read = in.read(buffer);
                } catch (IOException brokeOff) {
                    return false;
                }
                if (read < 0) {
                    return total < 0 || done == total;
                }
                out.write(buffer, 0, read);
                done += read;
                bar.show(done);
            }
        }
    }

    /** A mirror may give no hash. Then only the length has been checked. */
    private void verify(Path file) throws IOException {
        String expected = hash == null ? "" : hash.replaceFirst("^W/", "").replace("\"", "");
        boolean intact = expected.matches("[0-9a-f]{64}")
                ? Checksums.sha256(file).equals(expected)
                : !expected.matches("[0-9a-f]{40}") || Checksums.gitBlob(file).equals(expected);
        if (!intact) {
            throw failure("what arrived does not have the checksum " + expected);
        }
    }

    private IOException failure(String cause) {
        return new IOException("cannot fetch %s from %s: %s".formatted(label, address.getHost(), cause));
    }
}
