package dev.freshet.query.text;

import dev.freshet.schemas.avro.Chunk;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a passage as what it is: code, or Markdown. */
public final class Passages {
    private static final Set<String> CODE_TYPES = Set.of("code", "config", "procedure", "function", "trigger", "view");

    /** These say nothing of what a document is about. */
    private static final Set<String> PLAIN_TYPES = Set.of("document", "page", "code");

    private static final Pattern STATEMENT =
            Pattern.compile(".*(?:[{}]|[)\\]];|=.*;)\\s*|\\s*(?:def|class) \\w+.*:\\s*");
    private static final Pattern IMPORT = Pattern.compile("(?m)^(?:import|package|using|#include) .*");
    private static final Pattern HUMP = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");

    private Passages() {}

    /** A push need not give its code a type, so the text is looked at too. */
    public static boolean isCode(Chunk passage) {
        if (CODE_TYPES.contains(passage.getInfo().getType())) {
            return true;
        }
        String text = passage.getText();
        if (text.contains("```") || text.contains("{%") || text.contains("{{")) {
            return false;
        }
        List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
        return 3 * lines.stream().filter(STATEMENT.asMatchPredicate()).count() > Math.max(3, lines.size());
    }

    /** Some of a passage, without HTML or template tags unless it is code. */
    public static String readable(Chunk passage, String part) {
        String readable = Markup.readable(part);
        return readable.equals(part) || isCode(passage) ? part : readable;
    }

    /** Code is one block, and so is a passage that is nothing but headings. */
    public static List<Blocks.Block> blocksOf(Chunk passage) {
        String text = passage.getText();
        boolean code = isCode(passage) && !text.contains("```");
        List<Blocks.Block> blocks = code ? List.of() : Blocks.of(text);
        if (!blocks.isEmpty() || (!code && Markup.plain(text).isEmpty())) {
            return blocks;
        }
        String whole = text.replaceFirst(code ? "\\A\\s*\\n" : "\\A[\\s#]*", "").stripTrailing();
        return whole.isEmpty()
                ? List.of()
                : List.of(new Blocks.Block(
                        code ? Blocks.Kind.SOURCE : Blocks.Kind.PARAGRAPH, whole, text.indexOf(whole), ""));
    }

    /** Some of a passage as a rerank model reads it best: words alone, after where they stand. */
    public static String forModel(Chunk passage, String part) {
        String type = passage.getInfo().getType();
        String place = Stream.concat(Stream.of(passage.getInfo().getTitle()), passage.getSection().stream())
                .filter(name -> !name.isBlank())
                .distinct()
                .collect(Collectors.joining(" > "));
        String label = PLAIN_TYPES.contains(type) ? place : type + ": " + place;
        return isCode(passage)
                ? spoken(label) + "\n\n" + spoken(IMPORT.matcher(part).replaceAll(""))
                : label + "\n\n" + Markup.plain(part.replaceFirst("\\A\\s*#{1,6} .*", ""));
    }

    /** Names from code as the words that they are made of: {@code maxRetry_count} is "max Retry count". */
    public static String spoken(String code) {
        return HUMP.matcher(code)
                .replaceAll(" ")
                .replaceAll("[^\\p{L}\\p{N}?]+", " ")
                .strip();
    }
}
