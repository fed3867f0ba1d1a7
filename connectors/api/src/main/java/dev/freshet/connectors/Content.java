package dev.freshet.connectors;

import static java.util.Objects.requireNonNull;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.OutlineEntry;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.Syntax;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A document's text and attributes, as a source or an extractor has them. Not thread-safe. */
public final class Content {
    private final String text;
    private Syntax syntax = Syntax.MARKDOWN;
    private List<OutlineEntry> outline = List.of();
    private List<Integer> pageOffsets = List.of();
    private @Nullable Integer firstLine;
    private String type = "document";
    private String title = "";
    private @Nullable String url;
    private List<String> authors = List.of();
    private @Nullable Instant createdAt;
    private @Nullable Instant updatedAt;
    private boolean archived;
    private final Map<String, List<String>> metadata = new LinkedHashMap<>();
    private final List<String> remarks = new ArrayList<>();

    /** Markdown, unless {@link #syntax} says otherwise. */
    public Content(String text) {
        this.text = text;
    }

    public Content syntax(Syntax syntax) {
        this.syntax = syntax;
        return this;
    }

    public Content outline(List<OutlineEntry> outline) {
        this.outline = List.copyOf(outline);
        return this;
    }

    public Content pageOffsets(List<Integer> pageOffsets) {
        this.pageOffsets = List.copyOf(pageOffsets);
        return this;
    }

    /** Set it only if the text's lines are the original's, so that citations can give line numbers. */
    public Content firstLine(@Nullable Integer firstLine) {
        this.firstLine = firstLine;
        return this;
    }

    public Content type(String type) {
        this.type = type;
        return this;
    }

    public Content title(String title) {
        this.title = title;
        return this;
    }

    public Content url(@Nullable String url) {
        this.url = url;
        return this;
    }

    public Content authors(List<String> authors) {
        this.authors = List.copyOf(authors);
        return this;
    }

    public Content createdAt(@Nullable Instant createdAt) {
        this.createdAt = createdAt;
        return this;
    }

    public Content updatedAt(@Nullable Instant updatedAt) {
        this.updatedAt = updatedAt;
        return this;
    }

    public Content archived(boolean archived) {
        this.archived = archived;
        return this;
    }

    public Content metadata(String key, List<String> values) {
        metadata.put(key, List.copyOf(values));
        return this;
    }

    public Content metadata(String key, String value) {
        return metadata(key, List.of(value));
    }

    /** Something to tell a person who checks the extraction, such as a guess that was made. It is not stored. */
    public Content remark(String remark) {
        remarks.add(remark);
        return this;
    }

    public String text() {
        return text;
    }

    public Syntax syntax() {
        return syntax;
    }

    public List<OutlineEntry> outline() {
        return outline;
    }

    public List<Integer> pageOffsets() {
        return pageOffsets;
    }

    public @Nullable Integer firstLine() {
        return firstLine;
    }

    public String type() {
        return type;
    }

    public List<String> authors() {
        return authors;
    }

    public @Nullable Instant createdAt() {
        return createdAt;
    }

    public @Nullable Instant updatedAt() {
        return updatedAt;
    }

    public Map<String, List<String>> metadata() {
        return Collections.unmodifiableMap(metadata);
    }

    public List<String> remarks() {
        return List.copyOf(remarks);
    }

    public String title() {
        return title;
    }

    /**
     * Cuts the attributes to the {@link Limits}, keeping the metadata that came first. A document from a source is worth
     * more than its overlong attributes, and there is no sender to ask for shorter ones.
     */
    public Content trimmed() {
        title = Limits.cut(title, Limits.TITLE_BYTES);
        type = Limits.cut(type, Limits.LABEL_BYTES);
        url = url != null && Limits.utf8Length(url) > Limits.URL_BYTES ? null : url;
        authors = within(authors, Limits.ATTRIBUTE_BYTES / 4);
        long room = Limits.ATTRIBUTE_BYTES - Limits.utf8Length(type) - size(authors);
        for (String key : List.copyOf(metadata.keySet())) {
            long keyBytes = Limits.utf8Length(key) + 1;
            List<String> values = within(requireNonNull(metadata.remove(key)), room - keyBytes);
            if (keyBytes <= Limits.LABEL_BYTES && !values.isEmpty()) {
                metadata.put(key, values);
                room -= keyBytes + size(values);
            }
        }
        return this;
    }

    private static List<String> within(List<String> values, long bytes) {
        List<String> kept = new ArrayList<>();
        long room = bytes;
        for (String value : values) {
            String cut = Limits.cut(value, Limits.LABEL_BYTES);
            room -= Limits.utf8Length(cut) + 1;
            if (room < 0) {
                break;
            }
            kept.add(cut);
        }
        return kept;
    }

    private static long size(List<String> values) {
        return values.stream().mapToLong(value -> Limits.utf8Length(value) + 1).sum();
    }

    /** @throws InvalidInputException if it is beyond the {@link Limits} */
    public Document toDocument(DocumentKey key, Readers readers) {
        DocumentInfo info = new DocumentInfo(
                key.source().workspace(),
                key.source().name(),
                key.id(),
                type,
                title,
                url,
                authors,
                createdAt,
                updatedAt,
                archived,
                Map.copyOf(metadata),
                readers.id());
        Document document = new Document(info, text, syntax, outline, pageOffsets, firstLine, Priority.LIVE);
        Limits.check(document);
        return document;
    }
}
