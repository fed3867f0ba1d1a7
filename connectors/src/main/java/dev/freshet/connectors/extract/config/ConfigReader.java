package dev.freshet.connectors.extract.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.schemas.avro.Syntax;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps configuration as it is written, and outlines its keys. What does not parse is still indexed, as text. */
public final class ConfigReader {
    private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|(?:\\\\u(?!00[0-9])\\p{XDigit}{4})++");

    private ConfigReader() {}

    public static Content json(String file) {
        String text = unescaped(file);
        return content(text, "json", JsonKeys.parse(text));
    }

    public static boolean looksLikeJson(String text) {
        String start = text.stripLeading();
        return (start.startsWith("{") || start.startsWith("["))
                && JsonKeys.parse(text).stream().anyMatch(Key::hasKeys);
    }

    public static Content yaml(String text) {
        List<Key> documents = YamlKeys.parse(text);
        return content(text, "yaml", documents.isEmpty() ? List.of(YamlKeys.topKeys(text)) : documents);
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
                    return Matcher.quoteReplacement(
                            readable ? Normalizer.normalize(letters, Normalizer.Form.NFC) : escapes);
                });
    }
}
