package dev.freshet.index.analysis;

import java.util.ArrayList;
import java.util.List;

/**
 * Terms for scripts without spaces: each character, and each pair of neighbours. A dictionary could cut a word one way
 * in a passage and another way in a query; pairs cannot.
 */
final class Grams {
    /** No language stacks more marks on a letter. */
    private static final int MAX_CHARACTER_LENGTH = 8;

    private Grams() {}

    static void addForIndex(String run, List<String> terms) {
        List<String> characters = characters(run);
        terms.addAll(characters);
        addPairs(characters, terms);
    }

    static void addForQuery(String run, List<String> terms) {
        List<String> characters = characters(run);
        if (characters.size() <= 2) {
            terms.add(String.join("", characters));
            return;
        }
        addPairs(characters, terms);
        // An ideograph can be a word by itself. A letter or syllable would match nearly everything.
        characters.stream()
                .filter(character -> Character.isIdeographic(character.codePointAt(0)))
                .forEach(terms::add);
    }

    private static void addPairs(List<String> characters, List<String> terms) {
        for (int i = 1; i < characters.size(); i++) {
            terms.add(characters.get(i - 1) + characters.get(i));
        }
    }

    /** Each letter with its marks. On an ideograph a mark only picks a variant of its shape. */
    private static List<String> characters(String run) {
        List<String> characters = new ArrayList<>();
        run.codePoints().forEach(codePoint -> {
            if (!Token.isMark(codePoint)) {
                characters.add(Character.toString(codePoint));
                return;
            }
            String last = characters.get(characters.size() - 1);
            if (last.length() < MAX_CHARACTER_LENGTH && !Character.isIdeographic(last.codePointAt(0))) {
                characters.set(characters.size() - 1, last + Character.toString(codePoint));
            }
        });
        return characters;
    }
}
