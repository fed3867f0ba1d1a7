package dev.freshet.query.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.freshet.query.answer.Answer;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Links;
import dev.freshet.query.search.Retrieval;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Location;
import java.time.Instant;
import java.util.ArrayList;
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

    record Result(
            @JsonUnwrapped Origin origin,
            @JsonUnwrapped Place place,
            String text,
            double score,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String parent) {}

    record Results(List<Result> results, List<String> warnings) {
        static Results of(Retrieval retrieval, Map<ChunkKey, String> parents) {
            return new Results(
                    retrieval.passages().stream()
                            .map(found -> new Result(
                                    Origin.of(found.chunk()),
                                    Place.of(found.chunk()),
                                    found.chunk().getText(),
                                    found.score(),
                                    parents.get(found.key())))
                            .toList(),
                    retrieval.warnings());
        }
    }

    record Citation(
            int n,
            @JsonUnwrapped Origin origin,
            @JsonUnwrapped Place place,
            String quote) {}

    record Reply(String answer, boolean answered, List<Citation> citations, List<String> notes) {
        static Reply of(Answer answer) {
            List<Citation> citations = new ArrayList<>();
            for (Answer.Citation cited : answer.citations()) {
                citations.add(new Citation(
                        citations.size() + 1, Origin.of(cited.passage()), Place.of(cited.passage()), cited.quote()));
            }
            return new Reply(answer.text(), answer.answered(), citations, answer.notes());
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
