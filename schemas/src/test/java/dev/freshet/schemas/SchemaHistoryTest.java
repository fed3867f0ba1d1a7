package dev.freshet.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemaHistoryTest {
    static Stream<Named<Schema>> history() {
        return SchemaHistory.SCHEMAS.stream().map(schema -> Named.of(schema.getName(), schema));
    }

    @ParameterizedTest
    @MethodSource("history")
    void shouldReadWhateverAnEarlierSchemaWrote(Schema old) throws IOException {
        Codec<?> codec = Codec.all().stream()
                .filter(candidate -> candidate.schema().getFullName().equals(old.getFullName()))
                .findAny()
                .orElseThrow();

        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(codec.schema(), old)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        for (Object written : new RandomData(old, 20, 7L)) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new BinaryMessageEncoder<>(GenericData.get(), old).encode(written, bytes);
            SpecificRecord read = codec.decode(bytes.toByteArray());
            assertThat(((GenericRecord) read).getSchema()).isEqualTo(codec.schema());
        }
    }

    @Test
    void shouldKeepTodaysSchemasForLaterVersions() throws IOException {
        List<Schema> current = Codec.all().stream().map(Codec::schema).toList();
        Files.writeString(
                Path.of("target", "current.avsc"),
                SchemaFormatter.format("json/pretty", Schema.createUnion(current)) + "\n");

        assertThat(current)
                .as("A schema changed. Copy schemas/target/current.avsc to the history, as its next version")
                .allMatch(schema -> SchemaHistory.SCHEMAS.stream()
                        .anyMatch(old -> SchemaNormalization.parsingFingerprint64(old)
                                == SchemaNormalization.parsingFingerprint64(schema)));
    }
}
