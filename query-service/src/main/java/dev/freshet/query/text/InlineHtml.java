package dev.freshet.query.text;

import static dev.freshet.query.text.Markup.replace;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.parser.Parser;

/**
 * HTML within Markdown, as Markdown. It is no job for an HTML parser: a passage holds fragments, with Markdown between
 * their tags, and {@code List<String>} or {@code <your name>} is text.
 */
final class InlineHtml {
    private static final String BLOCKS =
            "address|article|aside|blockquote|caption|center|dd|details|div|dl|dt|figcaption|figure"
                    + "|footer|h[1-6]|header|hr|main|nav|ol|p|pre|section|summary|table|tbody|tfoot|thead|ul";
    private static final String OTHERS =
            "a|abbr|b|big|br|button|cite|code|col|colgroup|del|em|font|i|iframe|img|input|ins|kbd|label"
                    + "|li|mark|picture|s|samp|small|source|span|script|strike|strong|style|sub|sup|svg|td|th|time|tr|tt|u|var|video|wbr";
    private static final String ATTRIBUTES = "(?:\\s[^<>]*+)?/?>";

    /** One capital alone is a type's parameter, as in {@code Pair<A>}. */
    static final Pattern TAG =
            Pattern.compile("(?<!\\\\)(?!(?<=\\w)<[A-Z]>)</?(?i:(" + BLOCKS + "|" + OTHERS + "))" + ATTRIBUTES);

    /** A row, or as much of one as the passage has. */
    static final Pattern ROW = Pattern.compile("(?is)<t[rdh]" + ATTRIBUTES + ".*?(?:</tr>|(?=<tr[\\s>]|</table>)|\\z)");

    private static final Pattern CELL = Pattern.compile("(?i)<t[dh]" + ATTRIBUTES);
    private static final Pattern ROWS = Pattern.compile("(?is)[ \\t]*+<t[rdh]" + ATTRIBUTES + ".*?(?=</table>|\\z)");
    private static final Pattern UNSEEN = Pattern.compile("(?is)<!--.*?(?:-->|\\z)|<(script|style|svg)\\b.*?</\\1>");
    private static final Pattern ENTITY = Pattern.compile("&#?\\w{2,8};");
    private static final Pattern LINK = Pattern.compile("(?is)(<a\\s[^<>]*+>)(.*?)</a>");
    private static final Pattern BLOCK =
            Pattern.compile("(?i)\\s*(?<!\\\\)</?(?:" + BLOCKS + ")" + ATTRIBUTES + "\\s*+");
    private static final Pattern ITEM = Pattern.compile("(?i)\\s*<li" + ATTRIBUTES + "\\s*+");
    private static final Pattern NUMBERED = Pattern.compile("(?is)<ol[\\s>].*?(?:</ol>|\\z)");

    private InlineHtml() {}

    static String toMarkdown(String prose) {
        String text = replace(
                ENTITY,
                UNSEEN.matcher(prose).replaceAll(""),
                entity -> Parser.unescapeEntities(entity.group(), false)
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace('\u00a0', ' ')
                        .replace("\uFFFF", ""));
        if (!TAG.matcher(text).find()) {
            return text;
        }
        text = replace(LINK, text, InlineHtml::link);
        return tags(replace(ROWS, text, rows -> "\n\n" + table(rows.group()) + "\n\n"));
    }

    private static String link(MatchResult link) {
        String address = attribute(requireNonNull(link.group(1)), "href");
        String words = requireNonNull(link.group(2)).strip();
        return address.matches("(?i)(https?://|mailto:)[^\\s<>]+") && !words.isEmpty()
                ? "[" + words + "](" + address + ")"
                : words;
    }

    /** Without headings, a table is mostly one of names and values, and reads best as lines. */
    private static String table(String html) {
        List<String> rows = ROW.matcher(html).results().map(MatchResult::group).toList();
        boolean headed = rows.size() > 1 && isHeader(rows.get(0));
        StringJoiner lines = new StringJoiner(headed ? "\n" : "\n\n");
        for (int i = 0; i < rows.size(); i++) {
            List<String> cells = CELL.splitAsStream(rows.get(i))
                    .skip(1)
                    .map(cell -> tags(cell).replaceAll("\\s+", " ").strip())
                    .toList();
            if (!headed) {
                lines.add(String.join(cells.size() == 2 ? ": " : " · ", cells));
                continue;
            }
            lines.add("| "
                    + String.join(
                            " | ",
                            cells.stream().map(cell -> cell.replace("|", "\\|")).toList()) + " |");
            if (i == 0) {
                lines.add("|" + " --- |".repeat(cells.size()));
            }
        }
        return lines.toString();
    }

    static boolean isHeader(String row) {
        String lowerCase = row.toLowerCase(Locale.ROOT);
        return lowerCase.contains("<th") && !lowerCase.contains("<td");
    }

    private static String tags(String html) {
        String text = replace(NUMBERED, html, list -> {
            int[] number = {0};
            return replace(ITEM, list.group(), item -> "\n" + ++number[0] + ". ");
        });
        text = BLOCK.matcher(ITEM.matcher(text).replaceAll("\n- ")).replaceAll("\n\n");
        text = replace(TAG, text, tag -> switch (requireNonNull(tag.group(1)).toLowerCase(Locale.ROOT)) {
            case "br" -> " ";
            case "code", "kbd", "tt" -> "`";
            case "img" -> attribute(tag.group(), "alt");
            case "sup" -> tag.group().startsWith("</") ? "" : "^";
            default -> "";
        });
        // HTML is indented freely, and in Markdown that would make code.
        return text.replaceAll("(?<=\\n\\n|\\A)\\s{4,}+", "");
    }

    private static String attribute(String tag, String name) {
        return Jsoup.parseBodyFragment(tag).body().children().attr(name);
    }
}
