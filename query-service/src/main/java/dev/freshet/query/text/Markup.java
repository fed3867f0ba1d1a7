package dev.freshet.query.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.parser.Parser;

/** Takes HTML and template tags out of Markdown, and keeps their words. Code stays as it is. */
public final class Markup {
    private static final Pattern CODE =
            Pattern.compile("(?ms)^[ >]*+(`{3,}+|~{3,}+).*?(?:^[ >]*+\\1 *$|\\z)|(?<!`)(`{1,2}+)[^`]{1,300}+\\2");

    /** Stands for a piece of code while the text around it is worked on. No text has it: it is no character. */
    private static final String HOLE = "\uFFFF";

    private static final Pattern NUMBERED_HOLE = Pattern.compile(HOLE + "(\\d+)" + HOLE);
    private static final Pattern DESTINATION = Pattern.compile("(?<=])\\((?:[^()]++|\\([^()]*+\\)){0,9}+\\)");
    private static final Pattern DECORATION =
            Pattern.compile("(?m)^ *#{1,6} |^ *(?:```|~~~).*|-{3,}+|!(?=\\[)|[\\[\\]*`\\\\]|\\b_|_\\b");

    private Markup() {}

    /** Still Markdown. The text may begin or end in the middle of a table. */
    public static String readable(String markdown) {
        if (markdown.indexOf('<') < 0 && markdown.indexOf('{') < 0 && markdown.indexOf('&') < 0) {
            return markdown;
        }
        String clean = outsideCode(markdown, prose -> InlineHtml.toMarkdown(TemplateTags.toWords(prose)));
        return clean.equals(markdown)
                ? markdown
                : clean.replaceAll("\\n(?:[ \\t]*+\\n){2,}+", "\n\n").strip();
    }

    /** The words alone, on one line. */
    public static String plain(String markdown) {
        String words = DECORATION
                .matcher(DESTINATION.matcher(readable(markdown)).replaceAll(""))
                .replaceAll("");
        return Parser.unescapeEntities(words, false).replaceAll("\\s+", " ").strip();
    }

    /** Whether a reader would see a tag. */
    public static boolean hasTags(String markdown) {
        String prose = CODE.matcher(markdown).replaceAll("");
        return InlineHtml.TAG.matcher(prose).find()
                || TemplateTags.TAG.matcher(prose).find();
    }

    private static String outsideCode(String markdown, UnaryOperator<String> change) {
        List<String> pieces = new ArrayList<>();
        String prose = CODE.matcher(markdown.replace(HOLE, "")).replaceAll(code -> {
            pieces.add(TemplateTags.withoutRawMarkers(code.group()));
            return HOLE + (pieces.size() - 1) + HOLE;
        });
        return replace(NUMBERED_HOLE, change.apply(prose), hole -> pieces.get(Integer.parseInt(hole.group(1))));
    }

    /** The replacement is text, never a template. */
    static String replace(Pattern pattern, String text, Function<MatchResult, String> replacement) {
        return pattern.matcher(text).replaceAll(found -> Matcher.quoteReplacement(replacement.apply(found)));
    }
}
