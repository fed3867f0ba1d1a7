package dev.freshet.app.compatibility;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Notes the topic of each record that a process reads and that is older than the process. An index or a state store
 * that was thrown away and refilled answers just as one that was opened, and only these reads tell them apart.
 *
 * <p>It intercepts producers too, because {@code kafka.interceptor.classes} goes to every client.
 */
public final class OldRecordReads implements ConsumerInterceptor<Object, Object>, ProducerInterceptor<Object, Object> {
    private static final Path FILE = Path.of("old-record-reads");
    private static final long STARTED = ManagementFactory.getRuntimeMXBean().getStartTime();

    static long count(Path workingFolder, String topicSuffix) throws IOException {
        return Files.readAllLines(workingFolder.resolve(FILE)).stream()
                .filter(topic -> topic.endsWith(topicSuffix))
                .count();
    }

    @Override
    public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> records) {
        note(StreamSupport.stream(records.spliterator(), false)
                .filter(record -> record.timestamp() < STARTED)
                .map(ConsumerRecord::topic)
                .toList());
        return records;
    }

    private static synchronized void note(List<String> topics) {
        try {
            Files.write(FILE, topics, CREATE, APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
        return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception exception) {}

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}
