package dev.freshet.connectors.database;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How to reach a database.
 *
 * @param debezium properties that are passed through. They may hold secrets.
 */
record Server(
        String host,
        int port,
        String database,
        String user,
        Optional<Secret> password,
        Tls tls,
        Optional<Path> certificate,
        Map<String, String> debezium) {
    enum Tls {
        DISABLE,
        PREFER,
        REQUIRE,
        VERIFY
    }

    private static final String DRIVER = "driver.";

    /** What is followed, how keys look, and when a position is acknowledged. */
    private static final Pattern RESERVED = Pattern.compile(
            "name|connector\\.class|tasks\\.max|plugin\\.name|slot\\.(name|drop\\.on\\.stop)|skipped\\.operations|errors\\.max\\.retries"
                    + "|skip\\.messages\\.without\\.change|snapshot\\.mode|time\\.precision\\.mode|(decimal|binary)\\.handling\\.mode"
                    + "|flush\\.lsn\\.source|lsn\\.flush\\.mode|database\\.(hostname|port|user|password|dbname|names)"
                    + "|(offset|topic|table|column|publication|message|transforms|replica|field)(\\..*)?|schema\\.(in|ex)clude\\.list");

    static Server read(Section settings, int defaultPort) {
        String host = settings.required("host");
        if (!host.matches("[\\w.-]+|\\[[\\p{XDigit}:.]+]")) {
            throw settings.invalid("host", "must be a host name or an address, with nothing else");
        }
        Tls tls = settings.choice("tls", List.of("disable", "prefer", "require", "verify"))
                .map(mode -> Tls.valueOf(mode.toUpperCase(Locale.ROOT)))
                .orElse(Tls.PREFER);
        Optional<Path> certificate = settings.path("tls-certificate");
        if (certificate.isPresent() && tls != Tls.VERIFY) {
            throw settings.invalid("tls-certificate", "is used only with 'tls: verify'");
        }
        Section passed = settings.section("debezium");
        for (String key : passed.keys()) {
            if (RESERVED.matcher(key).matches()) {
                throw passed.invalid(key, "cannot be set: Freshet sets it itself");
            }
        }
        return new Server(
                host,
                settings.integer("port", 1, 65_535).orElse(defaultPort),
                settings.required("database"),
                settings.required("user"),
                settings.secret("password"),
                tls,
                certificate,
                passed.properties(passed.keys()));
    }

    String location(String scheme) {
        return scheme + "://" + host + ":" + port + "/" + database;
    }

    /** A dialect's driver properties under those that are passed through, so that all connections are made alike. */
    Map<String, String> driverProperties(Map<String, String> defaults) {
        Map<String, String> properties = new HashMap<>(defaults);
        debezium.forEach((key, value) -> {
            if (key.startsWith(DRIVER)) {
                properties.put(key.substring(DRIVER.length()), value);
            }
        });
        return properties;
    }

    String withoutPassword(String message) {
        return password.map(secret -> message.replace(secret.value(), secret.toString()))
                .orElse(message);
    }

    @Override
    public String toString() {
        return location("database");
    }
}
