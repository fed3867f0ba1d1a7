package dev.freshet.backbone.config;

import org.jspecify.annotations.Nullable;

/**
 * A password, key or token from the configuration.
 *
 * @param variable the environment variable that it came from, which is all that may be stored of it
 */
public record Secret(String value, @Nullable String variable) {
    @Override
    public String toString() {
        return "(secret)";
    }
}
