package dev.freshet.extraction.markup;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.table.CsvReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Converts reStructuredText's headings, lists, literal blocks, tables and directives. Includes are not followed. */
public final class RstReader {
    private static final int MAX_NESTING = 16;
    private static final Pattern ADORNMENT = Pattern.compile("(\\p{Punct})\\1++");
    private static final Pattern DIRECTIVE = Pattern.compile("\\.\\. ++([\\w:-]+?)::(?: ++(.*))?");
    private static final Pattern OPTION = Pattern.compile(":[\\w-]++:(?: .*)?");
    private static final Pattern ITEM = Pattern.compile("([-*+•]|#\\.|\\d{1,4}[.)]) ++(?=\\S)");
    private static final Pattern SUPERSCRIPT = Pattern.compile("(?:\\\\ )?:sup(?:erscript)?:`([^`]{1,24})`(?:\\\\ )?");
    private static final Pattern ROLE = Pattern.compile(":[\\w:-]{1,40}?:`[~!]?([^`<]{1,300}?)(?: ?<[^`<>]*+>)?`");
    private static final Pattern LINK = Pattern.compile("`([^`<]{1,300}+)(?:<([^`<>]*+)>)?`__?");
    private static final Set<String> CODE =
            Set.of("code", "code-block", "sourcecode", "math", "doctest", "parsed-literal");
    private static final Set<String> NO_TEXT = Set.of(
            "toctree", "include", "literalinclude", "contents", "index", "highlight", "raw", "image", "currentmodule");

    private final Markdown out = new Markdown();
    /** A heading's level is the order in which its style first appears. */
    private final List<String> styles = new ArrayList<>();

    private String title = "";

    private RstReader() {}

    public static Content read(String text) {
        RstReader reader = new RstReader();
        reader.blocks(
                text.lines()
                        .map(line -> line.replace("\t", "        ").stripTrailing())
                        .toList(),
                0);
        return new Content(reader.out.toString()).title(reader.title);
    }

    private void blocks(List<String> lines, int depth) {
        if (depth > MAX_NESTING) {
            out.paragraph(String.join("\n", lines));
            return;
        }
        int at = 0;
        while (at < lines.size()) {
            at = lines.get(at).isEmpty() ? at + 1 : block(lines, at, depth);
        }
    }

    /** Gives the line after it. */
    private int block(List<String> lines, int at, int depth) {
        String line = lines.get(at);
        if (isAdornment(line)
                && !lineAt(lines, at + 1).isEmpty()
                && lineAt(lines, at + 2).equals(line)) {
            heading("over" + line.charAt(0), lines.get(at + 1));
            return at + 3;
        }
        String next = lineAt(lines, at + 1);
        if (!line.startsWith(" ") && isAdornment(next) && next.length() >= Math.min(4, line.length())) {
            heading(next.substring(0, 1), line);
            return at + 2;
        }
        if (RstTables.startsTable(line)) {
            return RstTables.write(lines, at, this::table);
        }
        Matcher item = ITEM.matcher(line);
        if (!item.lookingAt() && !line.startsWith(" ") && !line.startsWith(".. ") && !line.equals("..")) {
            return paragraph(lines, at);
        }
        int end = endOfIndented(lines, at + 1);
        List<String> body = dedented(lines.subList(at + 1, end));
        if (line.startsWith(" ")) {
            blocks(dedented(lines.subList(at, end)), depth + 1);
        } else if (item.lookingAt()) {
            body.add(0, line.substring(item.end()));
            out.item(item.group(1).replace('#', '1'), () -> blocks(body, depth + 1));
        } else {
            explicit(line, body, depth);
        }
        return end;
    }

    private int paragraph(List<String> lines, int at) {
        int end = at + 1;
        while (!lineAt(lines, end).isEmpty() && !lines.get(end).startsWith(" ")) {
            end++;
        }
        String text = String.join("\n", lines.subList(at, end));
        if (!text.endsWith("::")) {
            out.inlineParagraph(isAdornment(text) ? "" : inline(text));
            return end;
        }
        out.inlineParagraph(
                inline(text.substring(0, text.length() - (text.equals("::") || text.endsWith(" ::") ? 2 : 1))));
        int codeEnd = endOfIndented(lines, end);
        out.code("", String.join("\n", dedented(lines.subList(end, codeEnd))));
        return codeEnd;
    }

    /** A directive or a footnote. Anything else that starts with two dots is a comment or a link's target. */
    private void explicit(String line, List<String> lines, int depth) {
        Matcher directive = DIRECTIVE.matcher(line);
        if (!directive.matches()) {
            out.inlineParagraph(
                    line.startsWith(".. [") ? inline(line.substring(3) + "\n" + String.join("\n", lines)) : "");
            return;
        }
        String name = directive.group(1);
        String argument = requireNonNullElse(directive.group(2), "");
        List<String> body = lines.stream()
                .dropWhile(option -> OPTION.matcher(option).matches())
                .toList();
        if (CODE.contains(name)) {
            out.code(argument, String.join("\n", body));
        } else if (name.equals("list-table")) {
            out.paragraph(argument);
            table(RstTables.listRows(body));
        } else if (name.equals("csv-table")) {
            Stream<String> header = lines.stream()
                    .filter(option -> option.startsWith(":header: "))
                    .map(option -> option.substring(9));
            String csv = Stream.concat(header, body.stream()).collect(Collectors.joining("\n"));
            out.paragraph(argument).embed(CsvReader.read(csv).text(), 0);
        } else if (!NO_TEXT.contains(name)) {
            out.inlineParagraph(name + ": " + inline(argument));
            blocks(body, depth + 1);
        }
    }

    private void table(List<List<String>> rows) {
        out.inlineTable(rows.stream()
                .map(row -> row.stream().map(RstReader::inline).toList())
                .toList());
    }

    private void heading(String style, String text) {
        if (!styles.contains(style)) {
            styles.add(style);
        }
        String name = inline(text).replace("`", "").strip();
        title = title.isEmpty() ? name : title;
        out.heading(styles.indexOf(style) + 1, name);
    }

    private static String inline(String text) {
        if (text.indexOf('`') < 0) {
            return text;
        }
        String raised = SUPERSCRIPT.matcher(text).replaceAll("^$1");
        return LINK.matcher(ROLE.matcher(raised).replaceAll("`$1`"))
                .replaceAll("$1$2")
                .replace("``", "`");
    }

    private static boolean isAdornment(String line) {
        return !line.equals("::")
                && !line.equals("..")
                && ADORNMENT.matcher(line).matches();
    }

    private static int endOfIndented(List<String> lines, int from) {
        int end = from;
        while (end < lines.size() && (lines.get(end).isEmpty() || lines.get(end).startsWith(" "))) {
            end++;
        }
        return end;
    }

    private static List<String> dedented(List<String> lines) {
        int indent = lines.stream()
                .filter(line -> !line.isEmpty())
                .mapToInt(line -> line.length() - line.stripLeading().length())
                .min()
                .orElse(0);
        return lines.stream()
                .map(line -> line.isEmpty() ? line : line.substring(indent))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static String lineAt(List<String> lines, int index) {
        return index < lines.size() ? lines.get(index) : "";
    }
}
