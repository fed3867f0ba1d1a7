package dev.freshet.query.answer;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Holds each sentence that a chat model wrote to the passages that it cites. */
final class Claims {
    private static final Pattern MARK = Pattern.compile("\\[(\\d{1,4})]");
    private static final Pattern LEADING_MARKS = Pattern.compile("(?:\\[\\d{1,4}]\\s*+)++");

    private Claims() {}

    /**
     * A sentence without a mark is held to what the next one cites, or at the end to what the last one did.
     *
     * @param passages all that the model was shown of each, in the order of their numbers
     */
    static List<Answer.Unsupported> unsupported(String answer, List<String> passages) {
        List<String> sentences = sentencesOf(answer);
        List<List<Integer>> marks = sentences.stream()
                .map(sentence -> MARK.matcher(sentence)
                        .results()
                        .map(mark -> Integer.valueOf(mark.group(1)))
                        .filter(number -> number >= 1 && number <= passages.size())
                        .distinct()
                        .toList())
                .toList();
        List<Answer.Unsupported> unsupported = new ArrayList<>();
        for (int i = 0; i < sentences.size(); i++) {
            int here = i;
            String sentence = sentences.get(i);
            List<Integer> cited = IntStream.concat(
                            IntStream.range(here, marks.size()),
                            IntStream.range(0, here).map(back -> here - 1 - back))
                    .mapToObj(marks::get)
                    .filter(numbers -> !numbers.isEmpty())
                    .findFirst()
                    .orElse(List.of());
            Set<String> stated = cited.stream()
                    .flatMap(number -> Facts.statedBy(passages.get(number - 1)).stream())
                    .collect(Collectors.toSet());
            Facts.in(CitationFilter.strip(sentence).replaceFirst("^\\d{1,3}[.)] ", "")).stream()
                    .filter(fact -> !stated.containsAll(fact.keys()))
                    .map(fact -> new Answer.Unsupported(fact.text(), sentence, cited))
                    .distinct()
                    .forEach(unsupported::add);
        }
        return unsupported;
    }

    /** A mark that stands after the full stop belongs to the sentence before it. */
    private static List<String> sentencesOf(String answer) {
        List<String> sentences = new ArrayList<>();
        for (String sentence : Sentences.of(answer.replaceAll("([.!?]) ?((?:\\[\\d{1,4}])++)", " $2$1"))) {
            Matcher marks = LEADING_MARKS.matcher(sentence);
            int start = 0;
            if (!sentences.isEmpty() && marks.lookingAt()) {
                sentences.add(sentences.remove(sentences.size() - 1) + " "
                        + marks.group().strip());
                start = marks.end();
            }
            if (start < sentence.length()) {
                sentences.add(sentence.substring(start));
            }
        }
        return sentences;
    }
}
