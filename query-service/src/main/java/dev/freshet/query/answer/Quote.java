package dev.freshet.query.answer;

import dev.freshet.query.text.Blocks;
import dev.freshet.query.text.Markup;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** A block of a passage, as part of an answer. */
record Quote(Chunk passage, Blocks.Block block, double score) {
    /** It would read as a mark. */
    private static final Pattern NUMBER_AS_LINK = Pattern.compile("(?<![\\w\\])])\\[(\\d+)]\\([^()\\s]*\\)");

    String shown() {
        return block.readable();
    }

    boolean isSteps() {
        return block.kind() == Blocks.Kind.STEPS;
    }

    boolean sharesDocumentWith(Quote other) {
        return DocumentKey.of(passage.getInfo()).equals(DocumentKey.of(other.passage.getInfo()));
    }

    boolean repeats(Quote other) {
        String words = Markup.plain(block.text());
        String others = Markup.plain(other.block.text());
        return words.contains(others) || others.contains(words);
    }

    /** Each is followed by its mark. */
    static Cited compose(List<Quote> quotes) {
        StringJoiner text = new StringJoiner("\n\n");
        List<Answer.Citation> citations = new ArrayList<>();
        for (Quote quote : quotes) {
            citations.add(new Answer.Citation(citations.size() + 1, quote.passage, quote.block.text()));
            String shown =
                    CitationFilter.disarm(NUMBER_AS_LINK.matcher(quote.shown()).replaceAll("$1"));
            String mark = "[" + citations.size() + "]";
            if (quote.block.kind() == Blocks.Kind.PARAGRAPH && !shown.matches("(?s).*\\n\\s*\\n.*|>.*")) {
                text.add("“" + shown.replaceAll("\\s+", " ") + "” " + mark);
            } else {
                // After a table or a fence, a mark on the same line would break it.
                text.add(shown + (shown.matches("(?s).*[|`~]") ? "\n\n" : " ") + mark);
            }
        }
        return new Cited(text.toString(), citations);
    }
}
