package dev.freshet.connectors.sync;

import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Priority;

/** A document on its way to the documents topic, with the readers that its access list id stands for. */
public record Publication(Document document, Readers readers) {
    public DocumentKey key() {
        return DocumentKey.of(document.getInfo());
    }

    public byte[] encode(Priority priority) {
        return Codec.DOCUMENT.encode(new Document(
                document.getInfo(),
                document.getText(),
                document.getSyntax(),
                document.getOutline(),
                document.getPageOffsets(),
                document.getFirstLine(),
                priority));
    }
}
