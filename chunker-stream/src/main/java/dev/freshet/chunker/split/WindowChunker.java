package dev.freshet.chunker.split;

import dev.freshet.schemas.avro.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Fills passages with words from the top of each page, repeating the end of one at the start of the next. */
record WindowChunker(Sizing sizing, int overlapTokens, Cut cut) implements Chunker {
    enum Cut {
        WHEN_FULL,
        AT_STRONGEST_SEAM
    }

    @Override
    public List<Passage> split(Document document) {
        String text = document.getText();
        if (text.isBlank()) {
            return BlankText.passages(document);
        }
        TokenBudget frame = new TokenBudget(sizing, document, List.of());
        Pages pages = new Pages(document);
        List<Passage> passages = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int end = Math.min(text.length(), pages.endOfPageAt(start));
            Window window = new Window(frame, passages::add);
            new RecursiveSplitter(frame, Boundary.OF_PROSE, Boundary.WORD, RepeatedHeader.NONE, window::add)
                    .divide(start, start, end, Boundary.PARAGRAPH);
            window.close();
            start = end;
        }
        return passages;
    }

    private final class Window {
        private final TokenBudget frame;
        private final Consumer<Passage> out;
        private final List<Piece> words = new ArrayList<>();
        private long tokens;
        /** How many of the first words the last passage had too. */
        private int repeated;

        Window(TokenBudget frame, Consumer<Passage> out) {
            this.frame = frame;
            this.out = out;
        }

        void add(Piece word) {
            while (!words.isEmpty() && !frame.fits(words.get(0), word, tokens + word.tokens())) {
                if (repeated < words.size()) {
                    write(cut == Cut.WHEN_FULL ? words.size() : strongestSeam(word));
                } else {
                    drop(1);
                    repeated--;
                }
            }
            words.add(word);
            tokens += word.tokens();
        }

        void close() {
            while (repeated < words.size()) {
                write(words.size());
            }
        }

        /** The last of the best, leaving out the first quarter of the new words so that no passage is a scrap. */
        private int strongestSeam(Piece next) {
            int best = words.size();
            Boundary seam = next.seam();
            for (int i = words.size() - 1; i > repeated + (words.size() - repeated) / 4; i--) {
                if (words.get(i).seam().strength() > seam.strength()) {
                    best = i;
                    seam = words.get(i).seam();
                }
            }
            return best;
        }

        /** Writes so many words, or a few less if together they have more tokens than apart. */
        private void write(int wanted) {
            for (int count = wanted; count > repeated; count -= 1 + (wanted - count) / 2) {
                if (frame.fitsExactly(words.subList(0, count))) {
                    out.accept(frame.passage(words.subList(0, count)));
                    keepOverlap(count);
                    return;
                }
            }
            frame.write(words.subList(repeated, repeated + 1), out);
            drop(repeated + 1);
            repeated = 0;
        }

        /** Repeats half of a passage at most, or the output could be hundreds of times the input. */
        private void keepOverlap(int count) {
            int middle = (words.get(0).start() + words.get(count - 1).end()) / 2;
            int keptFrom = count;
            int left = overlapTokens;
            while (left > 0
                    && words.get(keptFrom - 1).start() > middle
                    && words.get(keptFrom - 1).tokens() <= left) {
                left -= words.get(--keptFrom).tokens();
            }
            drop(keptFrom);
            repeated = count - keptFrom;
        }

        private void drop(int count) {
            List<Piece> dropped = words.subList(0, count);
            tokens -= dropped.stream().mapToLong(Piece::tokens).sum();
            dropped.clear();
        }
    }
}
