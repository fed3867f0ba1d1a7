package dev.freshet.connectors;

/**
 * One thing that {@code freshet sources check} tried.
 *
 * @param detail what was found or, if it is not ok, what to fix. Never a secret.
 */
public record Check(String what, boolean ok, String detail) {
    public static Check passed(String what, String detail) {
        return new Check(what, true, detail);
    }

    public static Check failed(String what, String fix) {
        return new Check(what, false, fix);
    }
}
