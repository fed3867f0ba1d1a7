package dev.freshet.extraction.rtf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.connectors.extract.text.SymbolFonts;
import dev.freshet.extraction.parts.Parts;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads RTF with its headings, lists and tables, which the libraries that read it flatten into lines. */
public final class RtfReader {
    private static final Set<String> UNSEEN = Set.of(
            "colortbl",
            "pict",
            "objdata",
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
    private static final Set<String> SHOWN = Set.of("shpinst", "footnote", "fldinst", "annotation");

    private static final Set<String> MARGINS =
            Set.of("header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf");
    /** In half points. */
    private static final int RAISED = 4;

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
        FOOTNOTE,
        FIELD,
        MARGIN,
        COMMENT,
        TEXT_BOX
    }

    /** What a group inherits, and what its end restores. */
    private static final class State {
        Target target = Target.BODY;
        int font;
        int fallbackBytes = 1;
        boolean hidden;
        boolean deleted;
        boolean struck;
        Look.Script script = Look.Script.BASELINE;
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
            copy.deleted = deleted;
            copy.struck = struck;
            copy.script = script;
            copy.style = style;
            copy.outlineLevel = outlineLevel;
            copy.listDepth = listDepth;
            copy.inTable = inTable;
            return copy;
        }
    }

    private final StyledText out = new StyledText(new Markdown());
    private final RtfCharsets charsets = new RtfCharsets();
    private final Map<Target, Runs> texts = new EnumMap<>(Target.class);
    private final Map<Integer, String> styles = new HashMap<>();
    private final Deque<State> outer = new ArrayDeque<>();
    private final ByteArrayOutputStream undecoded = new ByteArrayOutputStream();
    private final Map<Integer, String> fonts = new HashMap<>();
    private final RtfTable table = new RtfTable();
    private final Parts parts;
    private State state = new State();
    private boolean skippable;
    /** The bytes after a Unicode character, which spell it for older readers. */
    private int bytesToSkip;

    private int usualFont;
    private int notes;
    private boolean hasPictures;
    /** Whether the field's instruction gave its character, so that its result would repeat it. */
    private boolean fieldIsShown;

    private RtfReader(Parts parts) {
        this.parts = parts;
    }

    public static Content read(byte[] bytes, Parts parts) throws UnreadableException {
        RtfReader reader = new RtfReader(parts);
        new RtfTokens(bytes, reader.new Events()).run();
        reader.endParagraph();
        reader.out.paragraph(reader.take(Target.FOOTNOTE), "", StyledText.NONE, StyledText.NONE, "");
        Content content = reader.out.finish();
        parts.unreadIfWorded(Parts.HEADERS, reader.take(Target.MARGIN));
        parts.unreadIfWorded(Parts.COMMENTS, reader.take(Target.COMMENT));
        if (reader.hasPictures && content.text().isBlank()) {
            parts.unread(Parts.PICTURES);
        }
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
            State ended = state;
            state = outer.size() > 1 ? outer.pop() : state;
            if (ended.target == Target.FIELD && state.target != Target.FIELD) {
                fieldIsShown = SymbolFields.add(take(Target.FIELD), look(), textOf(state.target));
            }
        }

        @Override
        public void word(String word, int argument) {
            decode();
            hasPictures |= word.equals("pict");
            if (UNSEEN.contains(word)
                    || (word.equals("fldrslt") && fieldIsShown)
                    || (skippable && !SHOWN.contains(word))) {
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
                state.target = look().leftOut() ? Target.NOWHERE : Target.FOOTNOTE;
                state.script = Look.Script.BASELINE;
                append("\n\n");
            }
            case "chftn" -> {
                notes += state.target == Target.FOOTNOTE ? 0 : 1;
                textOf(state.target)
                        .add(
                                "[" + notes + (state.target == Target.FOOTNOTE ? "] " : "]"),
                                look().inFont("").with(Look.Script.BASELINE));
            }
            case "fldinst" -> state.target = Target.FIELD;
            case "annotation" -> state.target = Target.COMMENT;
            case "shptxt" -> {
                state.target = state.target == Target.BODY ? Target.TEXT_BOX : state.target;
                textOf(Target.TEXT_BOX).add("\n\n");
            }
            case "object" -> parts.unread(Parts.OBJECTS);
            case "ansicpg" -> charsets.setCodePage(argument);
            case "fcharset" -> charsets.setFontCharset(state.font, argument);
            case "f" -> state.font = argument;
            case "deff" -> {
                usualFont = argument;
                state.font = argument;
            }
            case "uc" -> state.fallbackBytes = argument;
            case "u" -> {
                append(String.valueOf((char) argument));
                bytesToSkip = state.fallbackBytes;
            }
            default -> {
                if (MARGINS.contains(word)) {
                    state.target = Target.MARGIN;
                } else {
                    format(word, argument);
                }
            }
        }
    }

    private void format(String word, int argument) {
        switch (word) {
            case "v" -> state.hidden = argument != 0;
            case "deleted" -> state.deleted = argument != 0;
            case "strike", "striked" -> state.struck = argument != 0;
            case "super" -> state.script = Look.Script.ofRise(argument);
            case "sub" -> state.script = Look.Script.ofRise(-argument);
            // Without a number it raises by six half points.
            case "up" -> state.script = Look.Script.ofRise(argument == 1 || argument >= RAISED ? 1 : 0);
            case "nosupersub" -> state.script = Look.Script.BASELINE;
            case "plain" -> {
                state.hidden = false;
                state.deleted = false;
                state.struck = false;
                state.script = Look.Script.BASELINE;
                state.font = usualFont;
            }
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
                } else if (state.target == Target.BODY) {
                    table.paragraph(labelOf(take(Target.MARKER)), take(Target.BODY));
                } else {
                    append("\n");
                }
            }
            case "cell", "row" -> {
                if (state.target != Target.BODY) {
                    append("\n");
                } else if (word.equals("cell")) {
                    table.paragraph(labelOf(take(Target.MARKER)), take(Target.BODY));
                    table.endCell();
                } else {
                    table.endRow();
                }
            }
            default -> {
                if (state.target == Target.BODY) {
                    table.define(word, argument);
                }
                String symbol = SYMBOLS.get(word);
                if (symbol != null) {
                    textOf(state.target).add(symbol, look().inFont(""));
                }
            }
        }
    }

    /** Word's bullets include the letter o. */
    private static String labelOf(String marker) {
        String label = Inline.oneLine(marker);
        boolean numbered = !label.equals("o") && label.codePoints().anyMatch(Character::isLetterOrDigit);
        return numbered || label.isEmpty() ? label : Markdown.BULLET;
    }

    private void endParagraph() {
        table.writeTo(out);
        String marker = labelOf(take(Target.MARKER));
        int depth = marker.isEmpty() ? StyledText.NONE : state.listDepth;
        out.paragraph(take(Target.BODY), styles.getOrDefault(state.style, ""), state.outlineLevel, depth, marker);
        String boxes = take(Target.TEXT_BOX);
        if (!boxes.isBlank()) {
            out.blocks().paragraph(boxes);
        }
    }

    private void decode() {
        if (undecoded.size() > 0) {
            boolean symbolic = state.target != Target.FONTS && SymbolFonts.isSymbolic(look().font());
            String text = undecoded.toString(symbolic ? ISO_8859_1 : charsets.of(state.font));
            if (state.target == Target.FONTS) {
                fonts.merge(state.font, text.replace(";", "").strip(), String::concat);
            } else {
                append(text);
            }
            undecoded.reset();
        }
    }

    private void append(String text) {
        textOf(state.target)
                .add(text, state.target == Target.FIELD || state.target == Target.STYLES ? Look.PLAIN : look());
    }

    private Look look() {
        return new Look(
                state.hidden || state.deleted || state.struck, state.script, fonts.getOrDefault(state.font, ""));
    }

    private Runs textOf(Target target) {
        return texts.computeIfAbsent(target, unused -> new Runs());
    }

    private String take(Target target) {
        return textOf(target).take();
    }
}
