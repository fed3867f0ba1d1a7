package dev.freshet.query.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.freshet.query.answer.Answer;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Links;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.text.Passages;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Location;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JSON that readers get. Field names here are promises to clients. */
final class Views {
    private Views() {}

    record Origin(
            String id,
            String source,
            String workspace,
            String title,
            @Nullable String url,
            String type,
            List<String> authors,
            @Nullable Instant createdAt,
            @Nullable Instant updatedAt,
            boolean archived,
            Map<String, Object> metadata) {

        /** Links to the passage's own lines or page, where its document's address can. */
        static Origin of(Chunk passage) {
            return of(passage.getInfo(), Links.to(passage));
        }

        static Origin of(DocumentInfo info, @Nullable String url) {
            Map<String, Object> metadata = new TreeMap<>();
            info.getMetadata().forEach((key, values) -> metadata.put(key, values.size() == 1 ? values.get(0) : values));
            return new Origin(
                    info.getId(),
                    info.getSource(),
                    info.getWorkspace(),
                    info.getTitle(),
                    url,
                    info.getType(),
                    info.getAuthors(),
                    info.getCreatedAt(),
                    info.getUpdatedAt(),
                    info.getArchived(),
                    metadata);
        }
    }

    record Place(
            String section,
            List<String> sectionPath,
            @Nullable Integer page,
            @Nullable Integer lastPage,
            @Nullable Integer line,
            @Nullable Integer lastLine) {
        static Place of(Chunk chunk) {
            Location at = chunk.getLocation();
            return new Place(
                    String.join(" > ", chunk.getSection()),
                    chunk.getSection(),
                    at.getFirstPage(),
                    at.getLastPage(),
                    at.getFirstLine(),
                    at.getLastLine());
        }
    }

    record Explanation(Hit.@Nullable Match keyword, Hit.@Nullable Match vector, List<Hit.Step> steps) {}

    record Result(
            @JsonUnwrapped Origin origin,
            @JsonUnwrapped Place place,
            String text,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String readableText,

            double score,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String parent,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Explanation explanation) {

        static Result of(Hit found, @Nullable String parent, boolean explain) {
            return new Result(
                    Origin.of(found.chunk()),
                    Place.of(found.chunk()),
                    found.chunk().getText(),
                    readable(found.chunk(), found.chunk().getText()),
                    found.score(),
                    parent,
                    explain ? new Explanation(found.keyword(), found.vector(), found.steps()) : null);
        }
    }

    record Results(
            List<Result> results,
            List<Retrieval.Inferred> inferredFilters,
            @Nullable String correctedQuery,
            boolean matched,
            List<String> warnings) {}

    /** Null if the text reads well as it is stored. */
    private static @Nullable String readable(Chunk passage, String stored) {
        String readable = Passages.readable(passage, stored);
        return readable.equals(stored) ? null : readable;
    }

    /** @param text the whole passage that the quote is from */
    record Citation(
            int n,
            @JsonUnwrapped Origin origin,
            @JsonUnwrapped Place place,
            String quote,
            String text,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String readableQuote,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String readableText) {
        static Citation of(Answer.Citation cited) {
            return new Citation(
                    cited.number(),
                    Origin.of(cited.passage()),
                    Place.of(cited.passage()),
                    cited.quote(),
                    cited.passage().getText(),
                    readable(cited.passage(), cited.quote()),
                    readable(cited.passage(), cited.passage().getText()));
        }
    }

    record Tokens(int inputTokens, int outputTokens) {}

    record Reply(
            String id,
            String answer,
            boolean answered,
            boolean quoted,
            boolean cached,
            double confidence,
            List<Citation> citations,
            List<Answer.Unsupported> unsupported,
            List<Result> nearest,
            boolean nearMiss,
            @Nullable String correctedQuery,
            List<Retrieval.Inferred> inferredFilters,
            Tokens usage,
            List<String> notes,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Evidence evidence) {

        static Reply of(QueryDispatcher.Reply reply, boolean explain) {
            Answer answer = reply.answer();
            return new Reply(
                    reply.id(),
                    answer.text(),
                    answer.answered(),
                    answer.kind() == Answer.Kind.QUOTED,
                    answer.usage().cached(),
                    Math.round(answer.confidence() * 1000) / 1000.0,
                    answer.citations().stream().map(Citation::of).toList(),
                    answer.unsupported(),
                    answer.nearest().stream()
                            .map(found -> Result.of(found, null, explain))
                            .toList(),
                    answer.isNearMiss(),
                    answer.basis().corrected(),
                    answer.basis().inferred(),
                    new Tokens(answer.usage().inputTokens(), answer.usage().outputTokens()),
                    answer.notes(),
                    explain ? answer.evidence() : null);
        }
    }

    record Piece(@JsonUnwrapped Place place, String text) {}

    record WholeDocument(@JsonUnwrapped Origin origin, String text, List<Piece> chunks) {
        static WholeDocument of(Documents.Whole whole) {
            return new WholeDocument(
                    Origin.of(whole.info(), whole.info().getUrl()),
                    whole.text(),
                    whole.passages().stream()
                            .map(chunk -> new Piece(Place.of(chunk), chunk.getText()))
                            .toList());
        }
    }
}
