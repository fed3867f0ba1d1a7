package dev.freshet.chunker.split;

import dev.freshet.chunker.split.Block.Kind;
import dev.freshet.schemas.Chunks;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.SourceSpan;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.commonmark.parser.SourceLines;

/**
 * Finds the blocks of a Markdown text. Each runs until the next one starts, so nothing falls between them.
 *
 * <p>A syntax tree can take hundreds of times its text's size, so the text is parsed a window at a time. The next
 * window starts at the last block of this one, which may be unfinished. When a single code block or table fills a
 * window, its header is parsed again before the next, and so stays open.
 */
final class MarkdownBlocks {
    private static final int WINDOW_CHARS = Chunks.MAX_CHARS;
    private static final int MAX_NESTING = 24;
    private static final int MAX_HEADING_SOURCE_CHARS = 2000;
    private static final Pattern FRONT_MATTER = Pattern.compile(
            "\uFEFF?---[ \\t]*+\\R(?=(?:#.*+\\R){0,9}+[^\\s:#][^:\\r\\n]*+:)(?s:.*?)\\R(?:---|\\.\\.\\.)[ \\t]*+(?:\\R|\\z)");
    private static final Pattern PADDING = Pattern.compile("(?<=---)-+|(?<=\\S ) +");

    private static final Parser WITHOUT_TABLES = blockParser().build();
    private static final Parser WITH_TABLES =
            blockParser().extensions(List.of(TablesExtension.create())).build();

    private final String text;
    private final Consumer<Block> out;
    /** The last block found, whose end is not known yet. */
    private Block open = Block.of(Kind.PROSE, 0, 0, Boundary.PARAGRAPH);
    /** The header that keeps that block open in the next window, or nothing. */
    private String reopening = "";

    private MarkdownBlocks(String text, Consumer<Block> out) {
        this.text = text;
        this.out = out;
    }

    static void read(String text, Consumer<Block> out) {
        new MarkdownBlocks(text, out).readAll();
    }

    private void readAll() {
        int from = 0;
        Matcher frontMatter = FRONT_MATTER.matcher(text).region(0, Math.min(text.length(), WINDOW_CHARS));
        if (frontMatter.lookingAt()) {
            from = frontMatter.end();
            begin(Block.of(Kind.LINES, 0, 0, Boundary.PARAGRAPH));
            begin(Block.of(Kind.PROSE, from, from, Boundary.PARAGRAPH));
        }
        while (from < text.length()) {
            from = new Window(from).read();
        }
        out.accept(open.within(open.start(), text.length()));
    }

    private void begin(Block block) {
        if (block.start() > open.start()) {
            out.accept(open.within(open.start(), block.start()));
        }
        open = block;
    }

    private static Parser.Builder blockParser() {
        return Parser.builder()
                .includeSourceSpans(IncludeSourceSpans.BLOCKS)
                .maxOpenBlockParsers(MAX_NESTING)
                .inlineParserFactory(context -> MarkdownBlocks::keepHeadingSource);
    }

    /** Stands in for inline parsing, which is slow and of no use here. */
    private static void keepHeadingSource(SourceLines lines, Node block) {
        if (block instanceof Heading) {
            block.appendChild(new Text(Span.prefix(lines.getContent(), MAX_HEADING_SOURCE_CHARS)));
        }
    }

    /** The parser pads short rows to the header's width, so a small text can ask for millions of cells. */
    private static long mostTableCells(String source) {
        long cells = 0;
        long widest = 0;
        for (String line : source.lines().toList()) {
            widest = line.isBlank()
                    ? 0
                    : Math.max(widest, 1 + line.chars().filter(c -> c == '|').count());
            cells += widest;
        }
        return cells;
    }

    private static boolean isContainer(Node node) {
        return node instanceof ListBlock || node instanceof ListItem || node instanceof BlockQuote;
    }

    private static Node lastLeaf(Node node) {
        return isContainer(node) && node.getLastChild() != null ? lastLeaf(node.getLastChild()) : node;
    }

    private final class Window {
        private final int from;
        private final int to;
        private final String source;
        /** Turns an index in the source into an offset in the text. */
        private final int shift;

        Window(int from) {
            this.from = from;
            this.to = Span.nextLine(text, Math.min(text.length(), from + WINDOW_CHARS));
            this.shift = from - reopening.length();
            // The start of an endless line is enough to tell what kind it is.
            this.source = reopening
                    + text.substring(from, Math.min(to, from + 2 * WINDOW_CHARS))
                            .replace('\uFEFF', ' ');
        }

        /** @return where the next window starts */
        int read() {
            Node root = (mostTableCells(source) <= 2L * source.length() ? WITH_TABLES : WITHOUT_TABLES).parse(source);
            Node last = root.getLastChild() instanceof ListBlock list ? list.getLastChild() : root.getLastChild();
            int next = to < text.length() && last != null && start(last) > from ? start(last) : to;
            String header = reopening;
            reopening = "";
            visit(root, next);
            if (next == to && last != null && staysOpen(lastLeaf(last))) {
                reopening = start(lastLeaf(last)) < from ? header : open.header() + "\n";
            }
            return next;
        }

        private void visit(Node parent, int until) {
            for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
                if (isContainer(node)) {
                    visit(node, until);
                } else if (start(node) >= from && start(node) < until) {
                    begin(block(node));
                }
            }
        }

        private Block block(Node node) {
            int start = start(node);
            boolean nested = node.getParent().getParent() != null;
            Boundary seam = nested ? Boundary.ITEM : Boundary.PARAGRAPH;
            if (node instanceof Heading heading && !nested) {
                String title = node.getFirstChild() instanceof Text raw ? raw.getLiteral() : "";
                return new Block(Kind.HEADING, start, start, seam, title.replace('\n', ' '), 0, heading.getLevel());
            }
            if (node instanceof FencedCodeBlock) {
                return withHeader(start, Span.nextLine(text, start), seam);
            }
            if (node instanceof TableBlock) {
                return withHeader(start, Span.nextLine(text, Span.nextLine(text, start)), seam);
            }
            return Block.of(node instanceof IndentedCodeBlock ? Kind.WHOLE : Kind.PROSE, start, start, seam);
        }

        /** The header loses the padding that lines columns up, since each dash can cost a token. */
        private Block withHeader(int start, int headerEnd, Boundary seam) {
            String header = Span.prefix(text.substring(start, headerEnd), 2 * WINDOW_CHARS)
                    .lines()
                    .map(line -> PADDING.matcher(line).replaceAll(""))
                    .collect(Collectors.joining("\n"));
            return new Block(Kind.WHOLE, start, start, seam, header, headerEnd, 0);
        }

        private boolean staysOpen(Node node) {
            if (node instanceof FencedCodeBlock code) {
                return code.getClosingFenceLength() == null;
            }
            if (node instanceof TableBlock) {
                SourceSpan lastRow =
                        node.getSourceSpans().get(node.getSourceSpans().size() - 1);
                return Span.nextLine(source, lastRow.getInputIndex()) == source.length();
            }
            return false;
        }

        /** The start of its first line, so that it has its indentation and its list or quote marks. */
        private int start(Node node) {
            List<SourceSpan> spans = node.getSourceSpans();
            return spans.isEmpty()
                    ? -1
                    : shift + spans.get(0).getInputIndex() - spans.get(0).getColumnIndex();
        }
    }
}
