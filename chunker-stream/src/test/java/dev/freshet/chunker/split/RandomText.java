package dev.freshet.chunker.split;

import static dev.freshet.chunker.split.Fixtures.times;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.OutlineEntry;
import dev.freshet.schemas.avro.Syntax;
import java.util.List;
import java.util.Random;

/** Seeded documents, from tidy prose to a jumble of everything that Markdown and Unicode allow. */
final class RandomText {
    private static final List<String> WORDS = List.of(
            "the",
            "broker",
            "keeps",
            "every",
            "record",
            "until",
            "leave",
            "is",
            "approved",
            "by",
            "a",
            "manager",
            "partition",
            "refund",
            "within",
            "days",
            "idempotent",
            "office",
            "travel",
            "card");
    private static final List<String> ODDITIES = List.of(
            "😀", "𠀋", "東京。", "é", "\u00a0", "\u2003", "\t", "\n", "\r", "\0", "\f", "|", "```", "#", "> ", "- ",
            "---", "===", "<div>", "[a]: b", "*", " ", ". ", "x");

    private final Random random;

    RandomText(long seed) {
        random = new Random(seed);
    }

    String sentence() {
        return "The" + times(4 + random.nextInt(16), i -> " " + pick(WORDS)) + ". ";
    }

    String paragraph() {
        return times(1 + random.nextInt(5), i -> sentence()) + "\n\n";
    }

    Document document(int blocks) {
        String text = sentence() + "\n\n" + times(blocks, i -> block());
        if (random.nextInt(4) == 0) {
            text = text.replace("\n", "\r\n");
        }
        Document.Builder document =
                Document.newBuilder(Fixtures.document(random.nextBoolean() ? "" : "Staff handbook", text));
        document.setSyntax(random.nextBoolean() ? Syntax.MARKDOWN : pick(List.of(Syntax.values())));
        if (random.nextInt(4) == 0) {
            document.setPageOffsets(offsets(text));
        }
        if (random.nextInt(4) == 0) {
            document.setOutline(offsets(text).stream()
                    .map(offset -> new OutlineEntry(offset, List.of("root", pick(WORDS))))
                    .toList());
        }
        return document.build();
    }

    private String block() {
        int size = 1 + random.nextInt(random.nextInt(5) == 0 ? 80 : 6);
        return switch (random.nextInt(11)) {
            case 0, 1 -> "#".repeat(1 + random.nextInt(3)) + " " + pick(WORDS) + "\n" + pick(List.of("", "TBD\n"));
            case 2 -> "```java\n" + times(size, i -> "    call(" + pick(WORDS) + ");\n") + "```\n";
            case 3 -> "\n| Key | Value |\n|---|---|\n" + times(size, i -> "| " + i + " | " + sentence() + "|\n") + "\n";
            case 4 -> times(size, i -> "  ".repeat(random.nextInt(3)) + "- " + sentence() + "\n");
            case 5 -> "\n\n" + times(size * 4, i -> pick(ODDITIES)) + "\n\nx\n\n";
            case 6 -> pick(List.of("😀", "𠀋", "a/", " ")).repeat(size * 10) + "\n\n";
            case 7 -> times(size, i -> sentence()) + "\n\n";
            default -> paragraph();
        };
    }

    private List<Integer> offsets(String text) {
        return random.ints(6, 0, text.length() + 1).sorted().boxed().toList();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
