package dev.freshet.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.avro.Checkpoint;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CodecTest {
    @Test
    void shouldRoundTripADocument() {
        Document document = document(Map.of("labels", List.of("a", "b")));

        assertThat(Codec.DOCUMENT.decode(Codec.DOCUMENT.encode(document))).isEqualTo(document);
    }

    @Test
    void shouldRefuseARecordOfAnotherType() {
        byte[] checkpoint = Codec.CHECKPOINT.encode(new Checkpoint("7"));

        assertThatThrownBy(() -> Codec.DOCUMENT.decode(checkpoint)).hasMessageContaining("Not a Document");
        assertThat(Codec.decodeAny(checkpoint)).contains(new Checkpoint("7"));
    }

    @Test
    void shouldRefuseGarbageAndHalfARecord() {
        byte[] whole = Codec.DOCUMENT.encode(document(Map.of()));

        assertThatThrownBy(() -> Codec.DOCUMENT.decode("{}".getBytes(UTF_8))).isInstanceOf(UndecodableException.class);
        assertThatThrownBy(() -> Codec.DOCUMENT.decode(Arrays.copyOf(whole, 30)))
                .isInstanceOf(UndecodableException.class);
    }

    @Test
    void shouldChecksumMapsWhateverTheirOrder() {
        NavigableMap<String, List<String>> metadata = new TreeMap<>(Map.of("a", List.of("1"), "b", List.of("2")));

        assertThat(Codec.DOCUMENT.canonicalBytes(document(metadata)))
                .isEqualTo(Codec.DOCUMENT.canonicalBytes(document(metadata.descendingMap())));
    }

    private static Document document(Map<String, List<String>> metadata) {
        return Document.newBuilder()
                .setInfo(DocumentInfo.newBuilder()
                        .setWorkspace("default")
                        .setSource("push")
                        .setId("a")
                        .setUpdatedAt(Instant.parse("2025-01-02T03:04:05Z"))
                        .setMetadata(metadata)
                        .setAccessList(Readers.everyone().id())
                        .build())
                .setText("Grüße 🌊")
                .build();
    }
}
