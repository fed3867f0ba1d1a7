package dev.freshet.query.http;

import dev.freshet.query.operations.Ingestion;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Push and delete documents. */
@RestController
@RequestMapping("/v1")
record WritingRoutes(Ingestion ingestion) {
    private record Accepted(int accepted) {}

    @PostMapping("/documents")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Accepted push(HttpServletRequest request) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        call.allowOnly(List.of("workspace"));
        if (call.hasHeader(HttpHeaders.CONTENT_TYPE, "ndjson") || call.hasHeader(HttpHeaders.CONTENT_TYPE, "jsonl")) {
            return new Accepted(ingestion.pushMany(call.workspace(), call.body(Limits.BULK_BYTES)));
        }
        ingestion.pushOne(call.workspace(), call.body(Limits.JSON_BYTES));
        return new Accepted(1);
    }

    @PostMapping("/files")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Accepted upload(HttpServletRequest request) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        call.allowOnly(List.of("workspace", "id", "readers", "title", "url"));
        List<String> readers = call.parameters("readers");
        Ingestion.File file = new Ingestion.File(
                call.document(),
                readers.isEmpty()
                        ? Readers.everyone()
                        : readers.equals(List.of("")) ? Readers.nobody() : Readers.anyOf(readers),
                call.parameter("title").orElse(null),
                call.parameter("url").orElse(null));
        if (call.hasHeader(HttpHeaders.CONTENT_TYPE, "multipart/form-data")) {
            throw new InvalidInputException("Send the file's own bytes as the body, not a form");
        }
        ingestion.pushFile(file, call.body(Limits.FILE_BYTES));
        return new Accepted(1);
    }

    /** The one route without a token: the signature over the body's exact bytes stands for it. */
    @PostMapping("/webhooks/{name}")
    ResponseEntity<String> webhook(HttpServletRequest request, @PathVariable String name) throws IOException {
        ApiRequest call = new ApiRequest(request);
        SourceKey source = new SourceKey(call.workspace(), name);
        byte[] body = call.bytes(Limits.WEBHOOK_BYTES);
        Optional<String> handshake = ingestion.handshake(source, call::parameter, body);
        if (handshake.isPresent()) {
            return ResponseEntity.ok().contentType(MediaType.TEXT_PLAIN).body(handshake.get());
        }
        ingestion.notify(source, header -> Optional.ofNullable(request.getHeader(header)), body);
        return ResponseEntity.accepted().build();
    }

    @DeleteMapping("/documents")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Accepted delete(HttpServletRequest request) {
        ApiRequest call = ApiRequest.ofAdmin(request);
        call.allowOnly(List.of("workspace", "id", "source"));
        DocumentKey document = call.document();
        if (!document.source().name().equals(SourceKey.PUSH)) {
            throw new InvalidInputException("'source' must be push: any other document is deleted in its source");
        }
        ingestion.delete(call.workspace(), document.id());
        return new Accepted(1);
    }
}
