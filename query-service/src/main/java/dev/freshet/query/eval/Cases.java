package dev.freshet.query.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.json.Fields;
import dev.freshet.query.answer.Question;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Reads questions from files. Every problem is an {@link InvalidInputException} that names the file and the place. */
public final class Cases {
    private static final List<String> GOLDEN_FIELDS = List.of(
            "id", "question", "sources", "phrases", "answers", "answer", "answerable", "kind", "history", "after");
    private static final String ANSWERABLE = "answerable";

    private Cases() {}

    /** A team's own questions: a list in YAML or JSON, or JSON lines. */
    public static List<Case> golden(Path file) {
        return requireSome(
                read(file, Cases::golden).stream().flatMap(Optional::stream).toList(), file);
    }

    /** Empty for a kind, such as a question that is only partly answerable, for which neither outcome is wrong. */
    private static Optional<Case> golden(Fields entry, int number) {
        entry.allowOnly(GOLDEN_FIELDS);
        String kind = entry.string("kind").orElse(ANSWERABLE);
        if (!kind.equals(ANSWERABLE) && !kind.equals("unanswerable")) {
            return Optional.empty();
        }
        Case golden = new Case(
                entry.string("id").orElse(String.valueOf(number)),
                entry.required("question"),
                entry.flag(ANSWERABLE).orElse(kind.equals(ANSWERABLE)),
                entry.oneOrMany("sources").stream().distinct().collect(Collectors.toMap(source -> source, source -> 1)),
                Stream.concat(entry.oneOrMany("phrases").stream().map(List::of), Stream.of(entry.oneOrMany("answers")))
                        .filter(choices -> !choices.isEmpty())
                        .toList(),
                entry.string("answer"),
                Question.historyIn(entry),
                entry.string("after"));
        if (!golden.answerable() && !golden.relevant().isEmpty()) {
            throw entry.invalid("sources", "cannot be expected of a question that is not answerable");
        }
        return Optional.of(golden);
    }

    /** The questions of a folder that holds its own corpus. */
    public static List<Case> in(Path folder) {
        return Files.exists(folder.resolve("queries.jsonl"))
                ? beir(folder)
                : golden(Stream.of("questions.jsonl", "turns.jsonl")
                        .map(folder::resolve)
                        .filter(Files::exists)
                        .findFirst()
                        .orElseThrow(() -> new InvalidInputException(
                                folder + " has no queries.jsonl, questions.jsonl or turns.jsonl")));
    }

    /** The judged queries of a folder in BEIR's layout, and those that are marked as unanswerable. */
    private static List<Case> beir(Path folder) {
        Map<String, Map<String, Integer>> judged = judgements(folder);
        Path queries = folder.resolve("queries.jsonl");
        List<Case> all = read(
                queries,
                (entry, number) -> new Case(
                        entry.required("_id"),
                        entry.required("text"),
                        entry.flag("answerable").orElse(true),
                        judged.getOrDefault(entry.required("_id"), Map.of()),
                        entry.strings("answers").filter(answers -> !answers.isEmpty()).stream()
                                .toList(),
                        entry.string("answer").filter(answer -> !answer.isBlank()),
                        List.of(),
                        Optional.empty()));
        return requireSome(
                all.stream()
                        .filter(query ->
                                !query.answerable() || !query.relevant().isEmpty())
                        .toList(),
                queries);
    }

    /** Questions that the corpus cannot answer: one a line, or another set's {@code queries.jsonl}. */
    public static List<Case> unanswerable(Path file) {
        List<String> questions = file.toString().endsWith(".jsonl")
                ? read(file, (entry, number) -> entry.string("question").orElseGet(() -> entry.required("text")))
                : text(file)
                        .lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("#"))
                        .toList();
        return requireSome(
                IntStream.range(0, questions.size())
                        .mapToObj(i -> Case.unanswerable(file.getFileName() + ":" + (i + 1), questions.get(i)))
                        .toList(),
                file);
    }

    private static Map<String, Map<String, Integer>> judgements(Path folder) {
        Path file = Stream.of("qrels.tsv", "qrels/test.tsv", "qrels/dev.tsv")
                .map(folder::resolve)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(
                        () -> new InvalidInputException(folder + " has no qrels.tsv, qrels/test.tsv or qrels/dev.tsv"));
        Map<String, Map<String, Integer>> judged = new HashMap<>();
        List<String> lines = text(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String[] cells = lines.get(i).strip().split("\t", -1);
            if (cells.length == 3 && cells[2].matches("-?\\d{1,4}")) {
                if (Integer.parseInt(cells[2]) > 0) {
                    judged.computeIfAbsent(cells[0], query -> new HashMap<>())
                            .put(cells[1], Integer.parseInt(cells[2]));
                }
            } else if (i > 0 && !lines.get(i).isBlank()) {
                throw new InvalidInputException(
                        file + ", line " + (i + 1) + ": expected a query, a document and a grade, with tabs between");
            }
        }
        return judged;
    }

    private static <T> List<T> read(Path file, BiFunction<Fields, Integer, T> reader) {
        List<T> values = new ArrayList<>();
        for (String json : entriesOf(file)) {
            try {
                values.add(reader.apply(Fields.parse(json.getBytes(UTF_8)), values.size() + 1));
            } catch (InvalidInputException e) {
                throw new InvalidInputException(file + ", entry " + (values.size() + 1) + ": " + e.getMessage());
            }
        }
        return values;
    }

    private static List<String> entriesOf(Path file) {
        if (file.toString().matches(".*\\.(jsonl|ndjson)")) {
            return text(file).lines().filter(line -> !line.isBlank()).toList();
        }
        try {
            JsonNode list = (file.toString().endsWith(".json") ? JsonMapper.shared() : YAMLMapper.shared())
                    .readTree(text(file));
            if (!list.isArray()) {
                throw new InvalidInputException(file + " must hold a list of questions");
            }
            return list.valueStream().map(JsonNode::toString).toList();
        } catch (JacksonException e) {
            throw new InvalidInputException(file + " is not valid: " + e.getOriginalMessage());
        }
    }

    static String text(Path file) {
        try {
            return Files.readString(file).replaceFirst("^\\uFEFF", "");
        } catch (CharacterCodingException e) {
            throw new InvalidInputException(file + " is not in UTF-8");
        } catch (IOException e) {
            throw new InvalidInputException(
                    "Cannot read " + file + (e instanceof NoSuchFileException ? ": there is no such file" : ": " + e));
        }
    }

    private static List<Case> requireSome(List<Case> cases, Path file) {
        if (cases.isEmpty()) {
            throw new InvalidInputException(file + " has no questions to ask");
        }
        return cases;
    }
}
