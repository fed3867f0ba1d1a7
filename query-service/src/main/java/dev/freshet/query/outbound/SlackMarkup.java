package dev.freshet.query.outbound;

import java.util.regex.Pattern;

/** Every mention and link is made of angle brackets, so text without them can be neither. */
public final class SlackMarkup {
    private static final Pattern BROADCAST = Pattern.compile("(?i)@(?=channel|here|everyone)");

    private SlackMarkup() {}

    public static String escape(String text) {
        return BROADCAST
                .matcher(text)
                .replaceAll("@\u200B")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }
}
