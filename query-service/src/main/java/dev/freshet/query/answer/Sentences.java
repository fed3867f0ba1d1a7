package dev.freshet.query.answer;

import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Cuts a passage into pieces that can be quoted alone: sentences, list items and table rows. */
final class Sentences {
    private static final Pattern BLOCK_BREAK =
            Pattern.compile("\\n\\s*\\n|\\n(?=[ \\t]*(?:[-*+|>#]|\\d+[.)] |```))|(?m)(?<=^(?:#|```).{0,300})\\n");
    private static final Pattern NOT_PROSE = Pattern.compile("(?s)#+ .*|[-|:=*_`~\\s]*|```\\w*");

    private Sentences() {}

    /** Each is a substring of the text. */
    static List<String> of(String text) {
        List<String> sentences = new ArrayList<>();
        BreakIterator breaks = BreakIterator.getSentenceInstance(Locale.ROOT);
        BLOCK_BREAK
                .splitAsStream(text)
                .filter(block -> !NOT_PROSE.matcher(block.strip()).matches())
                .forEach(block -> {
                    breaks.setText(block);
                    for (int start = 0, end = breaks.next();
                            end != BreakIterator.DONE;
                            start = end, end = breaks.next()) {
                        String sentence = block.substring(start, end).strip();
                        if (!sentence.isEmpty()) {
                            sentences.add(sentence);
                        }
                    }
                });
        return sentences;
    }
}
