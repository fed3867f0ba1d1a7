package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Numerals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.poi.hwpf.model.ListFormatOverrideLevel;
import org.apache.poi.hwpf.model.ListLevel;
import org.apache.poi.hwpf.model.ListTables;
import org.jspecify.annotations.Nullable;

/** Labels the numbered paragraphs of Word 97, by the same rules as {@link DocxNumbering}. */
final class DocNumbering {
    private static final int BULLETED = 23;
    private static final Map<Integer, Numerals> FORMATS = Map.of(
            1, Numerals.UPPER_ROMAN,
            2, Numerals.LOWER_ROMAN,
            3, Numerals.UPPER_LETTER,
            4, Numerals.LOWER_LETTER,
            5, Numerals.ORDINAL,
            22, Numerals.TWO_DIGITS,
            255, Numerals.NONE);

    private final @Nullable ListTables lists;
    private final ListNumbering counters = new ListNumbering();
    private final Set<List<Integer>> started = new HashSet<>();

    DocNumbering(@Nullable ListTables lists) {
        this.lists = lists;
    }

    String next(int list, int depth) {
        ListTables tables = lists;
        if (tables == null) {
            return Markdown.BULLET;
        }
        try {
            int definition = tables.getLfo(list).getLsid();
            Map<Integer, ListLevel> replaced = new HashMap<>();
            for (ListFormatOverrideLevel override : tables.getLfoData(list).getRgLfoLvl()) {
                if (override.isFormatting()) {
                    replaced.put(override.getLevelNum(), override.getLevel());
                }
                if (override.isStartAt() && override.getLevelNum() == depth && started.add(List.of(list, depth))) {
                    int start = override.isFormatting() ? override.getLevel().getStartAt() : override.getIStartAt();
                    counters.restart(String.valueOf(definition), depth, start);
                }
            }
            return counters.next(
                    String.valueOf(definition),
                    depth,
                    level -> levelOf(
                            replaced.containsKey(level) ? replaced.get(level) : tables.getLevel(definition, level)));
        } catch (NoSuchElementException undefinedList) {
            return Markdown.BULLET;
        }
    }

    private static ListNumbering.Level levelOf(@Nullable ListLevel level) {
        if (level == null || level.getNumberFormat() == BULLETED) {
            return ListNumbering.Level.BULLET;
        }
        // The characters 0 to 8 stand for the numbers of the levels.
        String pattern = Objects.toString(level.getNumberText(), "")
                .chars()
                .mapToObj(c -> c < 9 ? "%" + (c + 1) : Character.toString(c))
                .collect(Collectors.joining());
        return new ListNumbering.Level(
                FORMATS.getOrDefault(level.getNumberFormat(), Numerals.DECIMAL),
                pattern,
                level.getStartAt(),
                level.isLegalNumbering(),
                level.getRestart() < 0 ? ListNumbering.LEVELS : level.getRestart());
    }
}
