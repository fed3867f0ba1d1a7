package dev.freshet.chunker.split;

import dev.freshet.models.EmbeddingInput;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.avro.Document;
import java.util.List;
import java.util.function.Consumer;

/** The room that a title and a section path leave for text. It measures pieces, and makes passages that fit. */
final class TokenBudget {
    private static final int MAX_GAP_CHARS = 64;
    private static final int MAX_LEAD_CHARS = 2000;
    private static final int MIN_ROOM = 8;

    private final Sizing sizing;
    private final String title;
    private final String text;
    private final List<String> section;
    private final int contextTokens;
    private final int room;

    TokenBudget(Sizing sizing, Document document, List<String> section) {
        this.sizing = sizing;
        this.title = document.getInfo().getTitle();
        this.text = document.getText();
        this.section = section;
        this.contextTokens = sizing.tokens().count(EmbeddingInput.of(title, section, ""));
        this.room = Math.max(sizing.maxTokens() - contextTokens, Math.max(MIN_ROOM, sizing.maxTokens() / 8));
    }

    String text() {
        return text;
    }

    int room() {
        return room;
    }

    int roomForWholeBlock() {
        return Math.max(room, sizing.wholeBlockTokens() - contextTokens);
    }

    /** Counts the white space before it too, which some tokenizers charge for. Too long a span is not counted. */
    Piece measure(Span span, Boundary seam, RepeatedHeader lead) {
        int from = span.start();
        while (from > 0 && span.start() - from < MAX_GAP_CHARS && Character.isWhitespace(text.charAt(from - 1))) {
            from--;
        }
        int tokens = span.length() > Chunks.MAX_CHARS
                ? Integer.MAX_VALUE
                : sizing.tokens().count(text.substring(from, span.end()));
        return new Piece(span.start(), span.end(), tokens, seam, lead.at(span.start()));
    }

    /** Whether the run from one piece to another, with so many tokens in all, can be a passage. */
    boolean fits(Piece first, Piece last, long tokens) {
        return fits(first, last, tokens, room);
    }

    static boolean fits(Piece first, Piece last, long tokens, int room) {
        return first.lead().tokens() + tokens <= room
                && first.lead().text().length() + last.end() - first.start() <= Chunks.MAX_CHARS;
    }

    /** A header gets half the room at most. A wider one loses its delimiter row, and then its last columns. */
    RepeatedHeader lead(Block block) {
        String header = block.header();
        if (block.kind() != Block.Kind.WHOLE || header.isEmpty()) {
            return RepeatedHeader.NONE;
        }
        if (!fitsAsLead(header)) {
            header = Span.prefix(header.lines().findFirst().orElseThrow(), MAX_LEAD_CHARS);
        }
        while (!fitsAsLead(header)) {
            header = Span.prefix(header, header.length() * 9 / 10);
        }
        return new RepeatedHeader(header + "\n", sizing.tokens().count(header + "\n"), block.headerEnd());
    }

    private boolean fitsAsLead(String header) {
        return header.length() <= MAX_LEAD_CHARS && sizing.tokens().count(header) <= room / 2;
    }

    /** Checks the very input that the model would get, since the tokens of parts need not add up to the whole's. */
    boolean fitsExactly(List<Piece> run) {
        Piece first = run.get(0);
        boolean wholeBlock = first.tokens() + first.lead().tokens() > room;
        int tokens = sizing.tokens()
                .count(EmbeddingInput.of(title, section, passage(run).text()));
        return tokens <= contextTokens + (wholeBlock ? roomForWholeBlock() : room);
    }

    Passage passage(List<Piece> run) {
        Piece first = run.get(0);
        int end = run.get(run.size() - 1).end();
        return new Passage(first.lead().text() + text.substring(first.start(), end), section, first.start(), end);
    }

    /** Writes the run as one passage, or in halves if it turns out too large. */
    void write(List<Piece> run, Consumer<Passage> out) {
        if (fitsExactly(run)) {
            out.accept(passage(run));
        } else if (run.size() > 1) {
            write(run.subList(0, run.size() / 2), out);
            write(run.subList(run.size() / 2, run.size()), out);
        } else {
            writeHalves(run.get(0), out);
        }
    }

    private void writeHalves(Piece piece, Consumer<Passage> out) {
        int middle = Span.betweenCharacters(text, (piece.start() + piece.end()) / 2);
        if (middle == piece.start()) {
            out.accept(passage(List.of(piece)));
            return;
        }
        for (Span half : List.of(Span.trimmed(text, piece.start(), middle), Span.trimmed(text, middle, piece.end()))) {
            if (!half.isEmpty()) {
                write(List.of(measure(half, Boundary.CODE_POINT, piece.lead())), out);
            }
        }
    }
}
