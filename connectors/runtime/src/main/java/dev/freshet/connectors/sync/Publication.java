package dev.freshet.connectors.sync;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.AccessList;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Priority;
import java.util.Collection;

/** A document on its way to the documents topic, with the readers that its access list id stands for. */
public record Publication(Document document, Readers readers) {
    /** Returns once Kafka has every access list that the documents use. They must never arrive after the documents. */
    public static void publishReaders(
            Collection<Publication> publications, Cluster cluster, TopicTable<AccessList> known) {
        String topic = cluster.topics().accessLists();
        publications.stream()
                .map(Publication::readers)
                .distinct()
                .filter(readers -> known.get(readers.id()).isEmpty())
                .map(readers -> cluster.send(topic, 0, readers.id(), Codec.ACCESS_LIST.encode(readers.toRecord())))
                .toList()
                .forEach(Futures::get);
    }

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
