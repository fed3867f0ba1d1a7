package dev.freshet.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The literal values are what topics hold. A change to one orphans stored records. */
class KeysTest {
    private final DocumentKey document = new SourceKey("default", "handbook").document("travel/per diem.md");

    @Test
    void shouldPinTheDocumentKeyAndItsPartition() {
        assertThat(document).hasToString("default/handbook/travel/per diem.md");
        assertThat(document.hash()).isEqualTo("0c65c0d5e4ef015abd1a9b80870794c8");
        assertThat(document.partition(12)).isEqualTo(5);
        assertThat(DocumentKey.parse(document.toString())).isEqualTo(document);
    }

    @Test
    void shouldPinChunkKeys() {
        ChunkKey passage = new ChunkKey(document.hash(), ChunkKey.contentOf("Travel", List.of("Meals"), "Eat."), 1);

        assertThat(passage).hasToString("0c65c0d5e4ef015abd1a9b80870794c8:0545a0052b2eee2e2b47dada75cbaa7d:1");
        assertThat(ChunkKey.ofTextSegment(document.hash(), 3)).hasToString("0c65c0d5e4ef015abd1a9b80870794c8:text:3");
        assertThat(ChunkKey.parse(passage.toString())).isEqualTo(passage);
    }

    @Test
    void shouldKeepEveryChunkInItsDocumentsPartition() {
        for (int partitions = 1; partitions < 40; partitions++) {
            assertThat(new ChunkKey(document.hash(), Hashes.of("" + partitions), 0).partition(partitions))
                    .isEqualTo(document.partition(partitions));
        }
    }

    @Test
    void shouldTellTitleSectionAndTextApart() {
        assertThat(ChunkKey.contentOf("ab", List.of(), "c")).isNotEqualTo(ChunkKey.contentOf("a", List.of(), "bc"));
    }

    @Test
    void shouldRefuseNamesAndIdsThatWouldMakeKeysAmbiguous() {
        assertThatThrownBy(() -> new SourceKey("a/b", "c")).hasMessageContaining("'workspace'");
        assertThatThrownBy(() -> document.source().document("\ud800")).hasMessageContaining("'id'");
        assertThatThrownBy(() -> document.source().document("é".repeat(1025)))
                .hasMessage("'id' is 2050 bytes; the limit is 2048");
    }
}
