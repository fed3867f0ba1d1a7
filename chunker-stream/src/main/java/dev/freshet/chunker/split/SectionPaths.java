package dev.freshet.chunker.split;

import dev.freshet.schemas.Chunks;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** Follows a document's headings, and gives the path of each in plain text. */
final class SectionPaths {
    private static final int MAX_HEADING_CHARS = 300;
    private static final Parser INLINES = Parser.builder().maxInlineNesting(16).build();
    private static final Pattern MARKUP = Pattern.compile("[*_`\\[<&\\\\]");
    private static final Pattern ANCHOR = Pattern.compile("\\{:? ?#[^{}]*+}$");
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

    private final NavigableMap<Integer, String> byLevel = new TreeMap<>();

    List<String> enter(Block heading) {
        byLevel.tailMap(heading.level(), true).clear();
        byLevel.put(heading.level(), plainText(heading.header()));
        return bounded(byLevel.values());
    }

    /** Without blank headings, and cut to what a chunk may carry. */
    static List<String> bounded(Iterable<String> headings) {
        List<String> path = new ArrayList<>();
        int left = Chunks.MAX_SECTION_CHARS;
        for (String heading : headings) {
            String kept =
                    Span.prefix(heading, Math.min(left, MAX_HEADING_CHARS)).strip();
            if (!kept.isEmpty()) {
                path.add(kept);
                left -= kept.length();
            }
        }
        return List.copyOf(path);
    }

    private static String plainText(String markdown) {
        String text = ANCHOR.matcher(markdown).replaceFirst("");
        if (MARKUP.matcher(text).find()) {
            PlainText plain = new PlainText();
            INLINES.parse("# " + text).accept(plain);
            text = plain.out.toString();
        }
        return SPACE.matcher(text).replaceAll(" ");
    }

    private static final class PlainText extends AbstractVisitor {
        private final StringBuilder out = new StringBuilder();

        @Override
        public void visit(Text text) {
            out.append(text.getLiteral());
        }

        @Override
        public void visit(Code code) {
            out.append(code.getLiteral());
        }
    }
}
