package dev.freshet.extraction.rtf;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Reads RTF with its headings, lists and tables, which the libraries that read it flatten into lines. */
public final class RtfReader {
    private static final Set<String> UNSEEN = Set.of(
            "colortbl",
            "pict",
            "objdata",
            "fldinst",
            "header",
            "headerl",
            "headerr",
            "headerf",
            "footer",
            "footerl",
            "footerr",
            "footerf",
            "listtable",
            "listoverridetable",
            "revtbl",
            "nonshppict",
            "nonesttables",
            "xe",
            "tc",
            "pntxta",
            "pntxtb",
            "shprslt",
            "sp");
    /** Marked as skippable, but with text that is shown. */
    private static final Set<String> SHOWN = Set.of("shpinst", "footnote");

    private static final Map<String, String> SYMBOLS = Map.ofEntries(
            Map.entry("line", "\n"),
            Map.entry("tab", "\t"),
            Map.entry("~", " "),
            Map.entry("_", "-"),
            Map.entry("emdash", "—"),
            Map.entry("endash", "–"),
            Map.entry("bullet", "•"),
            Map.entry("lquote", "‘"),
            Map.entry("rquote", "’"),
            Map.entry("ldblquote", "“"),
            Map.entry("rdblquote", "”"),
            Map.entry("emspace", " "),
            Map.entry("enspace", " "),
            Map.entry("nestcell", " "));

    private enum Target {
        BODY,
        NOWHERE,
        FONTS,
        STYLES,
        INFO,
        TITLE,
        AUTHOR,
        MARKER,
        FOOTNOTE
    }

    /** What a group inherits, and what its end restores. */
    private static final class State {
        Target target = Target.BODY;
        int font;
        int fallbackBytes = 1;
        boolean hidden;
        int style;
        int outlineLevel = StyledText.NONE;
        int listDepth;
        boolean inTable;

        State copy() {
            State copy = new State();
            copy.target = target;
            copy.font = font;
            copy.fallbackBytes = fallbackBytes;
            copy.hidden = hidden;
            copy.style = style;
            copy.outlineLevel = outlineLevel;
            copy.listDepth = listDepth;
            copy.inTable = inTable;
            return copy;
        }
    }

    private final StyledText out = new StyledText(new Markdown());
    private final RtfCharsets charsets = new RtfCharsets();
    private final Map<Target, StringBuilder> texts = new EnumMap<>(Target.class);
    private final Map<Integer, String> styles = new HashMap<>();
    private final Deque<State> outer = new ArrayDeque<>();
    private final ByteArrayOutputStream undecoded = new ByteArrayOutputStream();
    private final List<List<String>> rows = new ArrayList<>();
    private final List<String> cells = new ArrayList<>();
    private State state = new State();
    private boolean skippable;
    /** The bytes after a Unicode character, which spell it for older readers. */
    private int bytesToSkip;

    private RtfReader() {}

    public static Content read(byte[] bytes) throws UnreadableException {
        RtfReader reader = new RtfReader();
        new RtfTokens(bytes, reader.new Events()).run();
        reader.endParagraph();
        reader.out.paragraph(reader.take(Target.FOOTNOTE), "", StyledText.NONE, StyledText.NONE, "");
        Content content = reader.out.finish();
        String author = Inline.oneLine(reader.take(Target.AUTHOR));
        return content.title(content.title().isEmpty() ? Inline.oneLine(reader.take(Target.TITLE)) : content.title())
                .authors(author.isEmpty() ? List.of() : List.of(author));
    }

    private final class Events implements RtfTokens.Listener {
        @Override
        public void open() {
            decode();
            outer.push(state);
            state = state.copy();
        }

        @Override
        public void close() {
            decode();
            if (state.target == Target.STYLES) {
                String name = take(Target.STYLES).replace(";", "").strip();
                styles.merge(state.style, name, (known, other) -> known.isEmpty() ? other : known);
            }
            bytesToSkip = 0;
            state = outer.size() > 1 ? outer.pop() : state;
        }

        @Override
        public void word(String word, int argument) {
            decode();
            if (UNSEEN.contains(word) || (skippable && !SHOWN.contains(word))) {
                state.target = Target.NOWHERE;
            }
            skippable = word.equals("*");
            if (state.target != Target.NOWHERE) {
                apply(word, argument);
            }
        }

        @Override
        public void textByte(int value) {
            if (bytesToSkip > 0) {
                bytesToSkip--;
            } else if (state.target != Target.NOWHERE) {
                undecoded.write(value);
            }
        }
    }

    private void apply(String word, int argument) {
        switch (word) {
            case "fonttbl" -> state.target = Target.FONTS;
            case "stylesheet" -> state.target = Target.STYLES;
            case "info" -> state.target = Target.INFO;
            case "title" -> state.target = Target.TITLE;
            case "author" -> state.target = Target.AUTHOR;
            case "listtext", "pntext" -> state.target = Target.MARKER;
            case "footnote" -> {
                state.target = Target.FOOTNOTE;
                append("\n\n");
            }
            case "ansicpg" -> charsets.setCodePage(argument);
            case "fcharset" -> charsets.setFontCharset(state.font, argument);
            case "f", "deff" -> state.font = argument;
            case "uc" -> state.fallbackBytes = argument;
            case "u" -> {
                append(String.valueOf((char) argument));
                bytesToSkip = state.fallbackBytes;
            }
            case "v", "deleted" -> state.hidden = argument != 0;
            case "plain" -> state.hidden = false;
            default -> layOut(word, argument);
        }
    }

    private void layOut(String word, int argument) {
        switch (word) {
            case "s" -> state.style = argument;
            case "outlinelevel" -> state.outlineLevel = argument;
            case "ilvl" -> state.listDepth = argument;
            case "intbl" -> state.inTable = true;
            case "pard" -> {
                state.style = 0;
                state.outlineLevel = StyledText.NONE;
                state.listDepth = 0;
                state.inTable = false;
            }
            case "par", "sect" -> {
                if (state.target == Target.BODY && !state.inTable) {
                    endParagraph();
                } else {
                    append("\n");
                }
            }
            case "cell" -> {
                take(Target.MARKER);
                cells.add(take(Target.BODY));
            }
            case "row" -> {
                rows.add(List.copyOf(cells));
                cells.clear();
            }
            default -> append(SYMBOLS.getOrDefault(word, ""));
        }
    }

    private void endParagraph() {
        if (!cells.isEmpty() || !rows.isEmpty()) {
            out.table(Stream.concat(rows.stream(), Stream.of(cells))
                    .filter(row -> !row.isEmpty())
                    .toList());
            rows.clear();
            cells.clear();
        }
        String marker = take(Target.MARKER).strip();
        int depth = marker.isEmpty() ? StyledText.NONE : state.listDepth;
        out.paragraph(take(Target.BODY), styles.getOrDefault(state.style, ""), state.outlineLevel, depth, marker);
    }

    private void decode() {
        if (undecoded.size() > 0) {
            append(undecoded.toString(charsets.of(state.font)));
            undecoded.reset();
        }
    }

    private void append(String text) {
        if (!state.hidden) {
            texts.computeIfAbsent(state.target, unused -> new StringBuilder()).append(text);
        }
    }

    private String take(Target target) {
        return Objects.toString(texts.remove(target), "");
    }
}
