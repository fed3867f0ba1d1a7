package dev.freshet.query.eval;

import dev.freshet.schemas.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The result of an evaluation. Saved as JSON, it is a baseline. */
public record Report(
        int format,
        int questions,
        Map<String, Mean> scores,
        Map<String, Latency> latency,
        @Nullable Integer medianAnswerChars,
        List<Miss> worst) {
    static final int FORMAT = 1;

    public record Mean(double value, long count) {}

    public record Latency(long p50Millis, long p95Millis) {
        static Latency of(List<Long> times) {
            List<Long> sorted = times.stream().sorted().toList();
            return new Latency(
                    sorted.get((sorted.size() - 1) / 2), sorted.get((int) Math.ceil(0.95 * sorted.size()) - 1));
        }
    }

    /** @param score lower is worse */
    public record Miss(String id, String question, double score, String problem) {}

    public static Report load(Path file) {
        try {
            JsonNode saved = JsonMapper.shared().readTree(Cases.text(file));
            if (saved.path("format").asInt(0) == FORMAT && !saved.path("scores").isEmpty()) {
                return JsonMapper.shared().treeToValue(saved, Report.class);
            }
        } catch (JacksonException e) {
            throw notABaseline(file);
        }
        throw notABaseline(file);
    }

    private static InvalidInputException notABaseline(Path file) {
        return new InvalidInputException(
                file + " is not a baseline that this version can read. Make one with: freshet eval --save");
    }

    /** Each score that is worse than the baseline's by more than the tolerance, or was not measured at all. */
    public List<String> dropsFrom(Report baseline, double tolerance) {
        List<String> drops = new ArrayList<>();
        baseline.scores().forEach((key, before) -> {
            Mean now = scores.get(key);
            if (now == null) {
                drops.add(key + " was not measured");
            } else if (key.equals(Score.WRONG.key())) {
                if (now.value() > before.value() + tolerance) {
                    drops.add(
                            String.format(Locale.ROOT, "%s rose from %.3f to %.3f", key, before.value(), now.value()));
                }
            } else if (!key.equals(Score.DONT_KNOW.key()) && now.value() < before.value() - tolerance) {
                drops.add(String.format(Locale.ROOT, "%s fell from %.3f to %.3f", key, before.value(), now.value()));
            }
        });
        return drops;
    }
}
