package dev.freshet.query.insights;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What people asked over some days, and what they thought. Field names here are promises to clients.
 *
 * @param flagged always over the last 30 days
 */
public record Insights(
        boolean searchLog,
        Totals totals,
        long helpful,
        long unhelpful,
        List<Day> days,
        List<Asked> topQuestions,
        List<Asked> unanswered,
        List<Flagged> flagged,
        List<Comment> comments) {

    /** The rate and the times are those of questions, and null when there were none. */
    public record Totals(
            long questions,
            long answered,
            @Nullable Double successRate,
            long searches,
            long clicks,
            @Nullable Integer medianMillis,
            @Nullable Integer p95Millis,
            long inputTokens,
            long outputTokens) {}

    public record Day(LocalDate day, @JsonUnwrapped Totals totals) {}

    public record Asked(String question, long count) {}

    public record Named(
            String workspace,
            String source,
            String id,
            String title,
            @Nullable String url,
            @Nullable Instant updatedAt) {
        static Named of(DocumentInfo info) {
            return new Named(
                    info.getWorkspace(),
                    info.getSource(),
                    info.getId(),
                    info.getTitle(),
                    info.getUrl(),
                    info.getUpdatedAt());
        }

        public DocumentKey key() {
            return new SourceKey(workspace, source).document(id);
        }
    }

    public record Flagged(@JsonUnwrapped Named document, long votes, long helpful, long citations) {}

    public record Stale(@JsonUnwrapped Named document, String reason, long citations) {}

    /** @param total of which the most cited are listed */
    public record StaleList(long total, List<Stale> documents) {}

    public record Comment(
            Instant at,
            String user,
            String question,
            boolean helpful,
            @Nullable String comment,
            @Nullable String suggestedEdit,
            List<String> documents) {}
}
