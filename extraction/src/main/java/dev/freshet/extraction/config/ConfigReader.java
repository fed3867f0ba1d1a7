package dev.freshet.extraction.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.encoding.Accents;
import dev.freshet.schemas.avro.Syntax;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps configuration as it is written, and outlines its keys. What does not parse is still indexed, as text. */
public final class ConfigReader {
    private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|(?:\\\\u(?!00[0-9])\\p{XDigit}{4})++");

    private static final Pattern FENCE = Pattern.compile("(?m)^```\\w*+$");

    private ConfigReader() {}

    public static Content json(String file) {
        String text = unescaped(file);
        return content(text, "json", JsonKeys.parse(unfenced(text)));
    }

    public static boolean looksLikeJson(String text) {
        String start = text.stripLeading();
        return (start.startsWith("{") || start.startsWith("["))
                && JsonKeys.parse(text).stream().anyMatch(Key::hasKeys);
    }

    public static Content yaml(String text) {
        List<Key> documents = YamlKeys.parse(unfenced(text).replace('\u00a0', ' '));
        return documents.isEmpty()
                ? content(text, "yaml", List.of(YamlKeys.topKeys(text)))
                        .remark("It is not well-formed, so it is divided only at its top keys")
                : content(text, "yaml", documents);
    }

    /** @param language properties, ini or toml */
    public static Content properties(String file, String language) {
        String text = unescaped(file);
        return content(text, language, List.of(PropertyKeys.parse(text)));
    }

    private static Content content(String text, String language, List<Key> roots) {
        Content content = new Content(text)
                .syntax(Syntax.CODE)
                .firstLine(1)
                .outline(KeyOutline.of(text, roots))
                .type("config")
                .metadata("language", language);
        return roots.isEmpty() ? content.remark("It is not well-formed, so it is not divided by key") : content;
    }

    /** Blanks the fence that comes along when a file is copied from a chat or a README. Offsets stay as they are. */
    private static String unfenced(String text) {
        return text.startsWith("```")
                ? FENCE.matcher(text)
                        .replaceAll(fence -> " ".repeat(fence.group().length()))
                : text;
    }

    /** Many programs write every letter beyond ASCII as an escape, under which nobody would find the word. */
    private static String unescaped(String text) {
        return !text.contains("\\u")
                ? text
                : ESCAPE.matcher(text).replaceAll(found -> {
                    String escapes = found.group();
                    StringBuilder letters = new StringBuilder();
                    for (int i = 0; i + 6 <= escapes.length(); i += 6) {
                        letters.append((char) Integer.parseInt(escapes, i + 2, i + 6, 16));
                    }
                    boolean readable = !letters.isEmpty() && UTF_8.newEncoder().canEncode(letters);
                    return Matcher.quoteReplacement(readable ? Accents.composed(letters) : escapes);
                });
    }
}
