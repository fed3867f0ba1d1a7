package dev.freshet.extraction.markup;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.table.CsvReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Converts AsciiDoc's headings, lists, listings and tables. Includes are not followed, and inline marks stay. */
public final class AsciiDocReader {
    private static final Pattern HEADING = Pattern.compile("(={1,6}|#{1,6}) ++(\\S.*)");
    private static final Pattern ATTRIBUTE = Pattern.compile(":(!?[\\w-]++!?):(?: ++(.*))?");
    private static final Pattern REFERENCE = Pattern.compile("\\{([\\w-]++)}");
    private static final Pattern ITEM = Pattern.compile(" *+(\\*{1,5}|-|\\.{1,5}|\\d{1,4}\\.) ++(\\S.*)");
    private static final Pattern VERBATIM = Pattern.compile("-{4,}+|\\.{4,}+|\\+{4,}+|/{4,}+|```.*|[|,]={3,}+");
    private static final Pattern NO_TEXT =
            Pattern.compile("={4,}+|\\*{4,}+|_{4,}+|--|\\+|'''|<<<|//.*|(?:ifn?def|ifeval|endif|include|toc)::.*");
    private static final Pattern SOURCE = Pattern.compile("\\[source[^,]*+, *+([\\w+#-]++)");
    private static final Pattern COLUMNS =
            Pattern.compile("cols=\"?(?:(\\d{1,2})\\*?[\"\\],](?![\\d<>^])|([^\"\\]]++))");
    private static final Pattern CELL = Pattern.compile("(?:(?<!\\S)[\\d.+*<>^]{0,6}[adehlms]?)?(?<!\\\\)\\|");

    private final Markdown out = new Markdown();
    private final Map<String, String> attributes = new HashMap<>();
    private final StringBuilder paragraph = new StringBuilder();
    private final Iterator<String> lines;
    private String title = "";
    /** The bracketed line above the next block. */
    private String options = "";

    private long expanded;
    private int number;
    private boolean previousWasBlank;

    private AsciiDocReader(String text) {
        lines = text.lines().map(String::stripTrailing).iterator();
    }

    public static Content read(String text) {
        AsciiDocReader reader = new AsciiDocReader(text);
        while (reader.lines.hasNext()) {
            reader.read();
        }
        reader.endParagraph();
        return new Content(reader.out.toString())
                .title(reader.title)
                .authors(Stream.ofNullable(reader.attributes.get("author")).toList());
    }

    private void read() {
        String line = lines.next();
        Matcher heading = HEADING.matcher(line);
        Matcher attribute = ATTRIBUTE.matcher(line);
        Matcher item = ITEM.matcher(line);
        if (VERBATIM.matcher(line).matches()) {
            endParagraph();
            block(line);
        } else if (heading.matches() && paragraph.isEmpty()) {
            String name = expand(heading.group(2));
            title = title.isEmpty() && heading.group(1).length() == 1 ? name : title;
            number = 0;
            out.endList().heading(heading.group(1).length(), name);
        } else if (attribute.matches()) {
            attributes.put(attribute.group(1), expand(requireNonNullElse(attribute.group(2), "")));
        } else if (line.matches("\\[(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)]")) {
            paragraph.append(line, 1, line.length() - 1).append(": ");
        } else if (line.startsWith("[") && line.endsWith("]") && paragraph.isEmpty()) {
            options += options.length() < 1000 ? line : "";
        } else if (item.matches()) {
            endParagraph();
            item(item.group(1), expand(item.group(2)));
        } else if (line.isEmpty()) {
            endParagraph();
            out.endList();
        } else if (!NO_TEXT.matcher(line).matches()) {
            number = previousWasBlank ? 0 : number;
            paragraph
                    .append(expand(line.matches("\\.\\p{L}.*") ? line.substring(1) : line))
                    .append('\n');
        }
        previousWasBlank = line.isEmpty();
    }

    private void item(String mark, String text) {
        boolean counted = mark.startsWith(".");
        number = mark.equals(".") ? number + 1 : number;
        String marker = !counted ? mark : mark.length() == 1 ? number + "." : "1.";
        out.item(counted || mark.startsWith("*") ? mark.length() - 1 : 0, marker, text);
    }

    private void block(String opening) {
        String closing = opening.startsWith("```") ? "```" : opening;
        List<String> body = new ArrayList<>();
        while (lines.hasNext()) {
            String line = lines.next();
            if (line.equals(closing)) {
                break;
            }
            body.add(line);
        }
        Matcher source = SOURCE.matcher(options);
        out.endList();
        switch (opening.charAt(0)) {
            case '/' -> {}
            case '|' -> table(body);
            case ',' -> out.embed(CsvReader.read(String.join("\n", body)).text(), 0);
            case '`' -> out.code(opening.substring(3), String.join("\n", body));
            default -> out.code(source.find() ? source.group(1) : "", String.join("\n", body));
        }
        options = "";
    }

    /** Cells run on from line to line, and the number of columns says where a row ends. */
    private void table(List<String> body) {
        List<String> cells = List.of(CELL.split(expand(String.join("\n", body)), -1));
        int columns = Math.max(1, columnsOf(body));
        out.paragraph(cells.get(0));
        List<List<String>> rows = new ArrayList<>();
        for (int from = 1; from < cells.size(); from += columns) {
            rows.add(cells.subList(from, Math.min(cells.size(), from + columns)).stream()
                    .map(cell -> cell.replace("\\|", "|"))
                    .toList());
        }
        out.inlineTable(rows);
    }

    private int columnsOf(List<String> body) {
        Matcher columns = COLUMNS.matcher(options);
        if (columns.find()) {
            return columns.group(1) != null
                    ? Integer.parseInt(columns.group(1))
                    : columns.group(2).split("[,;]", -1).length;
        }
        return body.stream()
                .filter(line -> !line.isEmpty())
                .findFirst()
                .map(line -> CELL.split(line, -1).length - 1)
                .orElse(1);
    }

    private String expand(String text) {
        return REFERENCE.matcher(text).replaceAll(reference -> {
            String value = attributes.getOrDefault(reference.group(1), reference.group());
            expanded += value.length();
            Markdown.checkSize(expanded);
            return Matcher.quoteReplacement(value);
        });
    }

    private void endParagraph() {
        if (!paragraph.isEmpty()) {
            out.inlineParagraph(paragraph.toString());
            paragraph.setLength(0);
        }
    }
}
