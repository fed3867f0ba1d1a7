package dev.freshet.extraction.markup;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Fences;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.schemas.Limits;
import java.util.Optional;
import java.util.regex.Pattern;

/** Keeps Markdown as it is written, and lifts its front matter into attributes. */
public final class MarkdownReader {
    private static final int TITLE_WITHIN_LINES = 200;
    private static final int MAX_TITLE_BYTES = 1000;
    private static final Pattern UNDERLINE = Pattern.compile("=++\\s*+");
    private static final Pattern LINK = Pattern.compile("!\\[[^\\[\\]]*+]\\([^()]*+\\)|\\[([^\\[\\]]*+)]\\([^()]*+\\)");
    private static final Pattern MARKS =
            Pattern.compile("\\{:? ?#[^{}]*+}$| #++$|</?[a-z][^<>]*+>|\\*\\*|`|\\\\(?=\\p{Punct})");
    private static final Pattern SIGNS = Pattern.compile("(?m)\\A---\n\\w+:|^#{1,3} \\S.*\n\n[^#\\s]|^```");

    private MarkdownReader() {}

    public static Content read(String file) {
        Optional<FrontMatter> matter = FrontMatter.of(file);
        int start = matter.map(FrontMatter::end).orElse(0);
        String text = file.substring(start);
        Content content = new Content(text)
                .firstLine(1
                        + (int) file.chars().limit(start).filter(c -> c == '\n').count());
        matter.ifPresent(found -> found.describe(content));
        return content.title().isEmpty() ? content.title(firstHeading(text)) : content;
    }

    public static boolean looksLikeMarkdown(String text) {
        return SIGNS.matcher(text).region(0, Math.min(text.length(), 8192)).find();
    }

    private static String firstHeading(String text) {
        Fences fences = new Fences();
        String previous = "";
        for (String line : text.lines().limit(TITLE_WITHIN_LINES).toList()) {
            boolean code = fences.isCode(line);
            if (!code && Fences.headingLevel(line) == 1) {
                return plain(line.substring(1));
            }
            if (!code && !previous.isBlank() && UNDERLINE.matcher(line).matches()) {
                return plain(previous);
            }
            previous = code ? "" : line;
        }
        return "";
    }

    private static String plain(String heading) {
        String text = Limits.cut(heading, MAX_TITLE_BYTES).strip();
        // A badge is an image within a link.
        text = LINK.matcher(LINK.matcher(text).replaceAll("$1")).replaceAll("$1");
        return Inline.oneLine(MARKS.matcher(text).replaceAll(""));
    }
}
