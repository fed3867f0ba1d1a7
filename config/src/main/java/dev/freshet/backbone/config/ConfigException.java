package dev.freshet.backbone.config;

/** A setting, flag or stored fact that stops start-up. The message is one line that says what to change. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConfigException(String message) {
        super(message);
    }
}
