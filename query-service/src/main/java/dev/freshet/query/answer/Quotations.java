package dev.freshet.query.answer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Cuts a passage into what can be quoted alone: sentences, table rows, list items, and whole runs of steps. */
final class Quotations {
    private static final int MAX_RUN_CHARS = 900;
    private static final Pattern ROW = Pattern.compile("\\|.*\\|");
    private static final Pattern TABLE_HEAD = Pattern.compile("(?m)^ *(\\|.*\\|) *\\n *(\\|[-:| ]++) *$");
    private static final Pattern STEP = Pattern.compile("\\d{1,3}\\\\?[.)] ");
    private static final Pattern ITEM = Pattern.compile("[-*+] |\\d{1,3}\\\\?[.)] ");

    /**
     * @param text a substring of the passage
     * @param head the header of the table whose row it is, or nothing
     * @param block whether its line breaks matter
     */
    record Quotation(String text, String head, boolean block) {
        String shown() {
            return head + text;
        }
    }

    private Quotations() {}

    /** @param wantsSteps whether a numbered list is to be quoted whole */
    static List<Quotation> of(String passage, boolean wantsSteps) {
        List<Sentences.Sentence> sentences = Sentences.of(passage);
        List<MatchResult> heads = TABLE_HEAD.matcher(passage).results().toList();
        List<Quotation> quotations = new ArrayList<>();
        for (int i = 0; i < sentences.size(); i++) {
            Sentences.Sentence sentence = sentences.get(i);
            String text = sentence.text();
            if (ROW.matcher(text).matches()) {
                rowOf(sentence, heads).ifPresent(quotations::add);
                continue;
            }
            boolean introduces = text.endsWith(":");
            boolean steps = wantsSteps && STEP.matcher(text).lookingAt();
            int last = introduces || steps ? endOfRun(sentences, i) : i;
            quotations.add(new Quotation(
                    passage.substring(sentence.start(), sentences.get(last).end()), "", last > i || sentence.code()));
            i = steps ? last : i;
        }
        return quotations;
    }

    private static Optional<Quotation> rowOf(Sentences.Sentence row, List<MatchResult> heads) {
        Optional<MatchResult> head =
                heads.stream().filter(found -> found.start() <= row.start()).reduce((earlier, later) -> later);
        if (head.isPresent() && row.start() < head.get().end()) {
            return Optional.empty();
        }
        return Optional.of(new Quotation(
                row.text(),
                head.map(found -> found.group(1) + "\n" + found.group(2) + "\n").orElse(""),
                head.isPresent()));
    }

    /** The last sentence of the list or code that follows, as far as there is room. */
    private static int endOfRun(List<Sentences.Sentence> sentences, int first) {
        int last = first;
        while (last + 1 < sentences.size()) {
            Sentences.Sentence next = sentences.get(last + 1);
            boolean continues = next.code() || ITEM.matcher(next.text()).lookingAt() || next.continues();
            if (!continues || next.end() - sentences.get(first).start() > MAX_RUN_CHARS) {
                break;
            }
            last++;
        }
        return last;
    }
}
