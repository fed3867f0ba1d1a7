package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Numerals;
import dev.freshet.schemas.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** Counts the items of a document's lists, and writes their labels. An item restarts the levels below its own. */
final class ListNumbering {
    static final int LEVELS = 10;

    private static final int UNUSED = Integer.MIN_VALUE;
    private static final int MAX_PATTERN_CHARS = 100;
    private static final Pattern PLACE = Pattern.compile("%(10|[1-9])%?");

    /**
     * @param pattern with {@code %1} for the first level's number, and so on
     * @param legal whether it shows the numbers of all levels as digits
     * @param restartedBy how many of the levels from the top restart it
     */
    record Level(Numerals numerals, String pattern, int start, boolean legal, int restartedBy) {
        static final Level BULLET = new Level(Numerals.NONE, Markdown.BULLET, 1);

        Level(Numerals numerals, String pattern, int start) {
            this(numerals, pattern, start, false, LEVELS);
        }
    }

    private final Map<String, int[]> byList = new HashMap<>();
    private final Map<Integer, Level> lastLevels = new HashMap<>();

    /** Gives the level's next item this number. */
    void restart(String list, int depth, int number) {
        countsOf(list)[within(depth)] = number - 1;
    }

    /** For slides, where each paragraph says how it is numbered. A change of that begins another count. */
    String next(int depth, Level level) {
        if (!level.equals(lastLevels.put(depth, level))) {
            restart("", depth, level.start());
        }
        return next("", depth, unused -> level);
    }

    /** The label of the next item: a bullet if it has no number. */
    String next(String list, int depth, IntFunction<Level> levels) {
        int[] counts = countsOf(list);
        int own = within(depth);
        Level level = levels.apply(own);
        for (int i = 0; i < LEVELS; i++) {
            if (i <= own && counts[i] == UNUSED) {
                counts[i] = levels.apply(i).start();
            } else if (i == own) {
                counts[i]++;
            } else if (i > own && counts[i] != UNUSED && own < levels.apply(i).restartedBy()) {
                counts[i] = UNUSED;
            }
        }
        String label = PLACE.matcher(Limits.cut(level.pattern(), MAX_PATTERN_CHARS))
                .replaceAll(place -> {
                    int shown = Integer.parseInt(place.group(1)) - 1;
                    Numerals numerals = levels.apply(shown).numerals();
                    return shown > own
                            ? ""
                            : (level.legal() && numerals != Numerals.TWO_DIGITS ? Numerals.DECIMAL : numerals)
                                    .format(counts[shown]);
                });
        return label.codePoints().anyMatch(Character::isLetterOrDigit) ? Inline.oneLine(label) : Markdown.BULLET;
    }

    private int[] countsOf(String list) {
        return byList.computeIfAbsent(list, unused -> {
            int[] counts = new int[LEVELS];
            Arrays.fill(counts, UNUSED);
            return counts;
        });
    }

    private static int within(int depth) {
        return Math.max(0, Math.min(depth, LEVELS - 1));
    }
}
