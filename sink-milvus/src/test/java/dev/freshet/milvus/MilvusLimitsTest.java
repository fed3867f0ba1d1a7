package dev.freshet.milvus;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.passage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.freshet.index.contract.Sample;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Limits;
import io.milvus.v2.service.collection.request.CreateCollectionReq;
import io.milvus.v2.service.collection.request.CreateCollectionReq.CollectionSchema;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a real Milvus would refuse, and Milvus Lite would not. */
class MilvusLimitsTest {

    @Test
    void shouldMeasureTextInBytes() {
        Sample fits = passage("fits", "語".repeat(21_845));
        Sample over = passage("over", "語".repeat(21_846));

        Batch batch = batchOf(fits, over);

        assertThat(batch.chunkRows).hasSize(1);
        assertThat(batch.chunksToDelete).containsExactly(over.key().toString());
        assertThat(batch.causes)
                .isEqualTo(Map.of(over.key(), "The chunk's text is 65538 bytes; the limit in Milvus is 65535"));
    }

    @Test
    void shouldFitEveryFieldOfTheLargestDocumentsIntoItsSchema() {
        Map<String, List<String>> manyValues = new HashMap<>();
        for (int key = 0; key < 125; key++) {
            manyValues.put(
                    Character.toString(key),
                    IntStream.range(0, 64).mapToObj(Character::toString).toList());
        }
        String[] headings = IntStream.range(0, Chunks.MAX_SECTION_CHARS)
                .mapToObj(i -> Character.toString(0x4E00 + i))
                .toArray(String[]::new);

        Batch batch = batchOf(
                largest("a", manyValues).section(headings),
                largest("b", Map.of("k", List.of("\u0001".repeat(16_000)))));

        assertThat(batch.causes).isEmpty();
        assertThat(batch.chunkRows).hasSize(2).allSatisfy(row -> assertFits(row, Layout.chunks()));
        assertThat(batch.vectorRows).hasSize(2).allSatisfy(row -> assertFits(row, Layout.vectors(2)));
    }

    @Test
    void shouldNameEachKeyOnceInABatch() {
        Sample sample = passage("a", "walrus").vector(1, 0);

        Batch batch = new Batch(
                List.of(
                        sample.upsert(),
                        sample.deletion(),
                        sample.readers(BOARD).upsert()),
                UnaryOperator.identity());

        assertThat(List.of(batch.chunkRows, batch.vectorRows))
                .allSatisfy(rows -> assertThat(rows)
                        .extracting(row -> row.get(Layout.ACCESS_LIST).getAsString())
                        .containsExactly(BOARD));
        assertThat(batch.chunksToDelete).isEmpty();
    }

    @Test
    void shouldSplitLargeRequests() {
        JsonObject row = batchOf(passage("a", "語".repeat(20_000))).chunkRows.get(0);

        List<List<JsonObject>> requests = MilvusLimits.requestsOfRows(Collections.nCopies(2000, row));

        assertThat(requests)
                .allSatisfy(rows -> assertThat(rows.size() * 60_000).isBetween(1, MilvusLimits.REQUEST_BYTES));
        assertThat(requests.stream().mapToInt(List::size).sum()).isEqualTo(2000);
        assertThat(MilvusLimits.requestsOfKeys(Collections.nCopies(1001, "key")))
                .extracting(List::size)
                .containsExactly(500, 500, 1);
        assertThat(Reads.matchesFor(Integer.MAX_VALUE)).isEqualTo(16_384);
    }

    @Test
    void shouldRefuseAVectorOfOneDimension() {
        Batch batch = batchOf(passage("a", "walrus").vector(1));

        assertThat(batch.chunkRows).hasSize(1);
        assertThat(batch.vectorRows).isEmpty();
        assertThat(batch.causes.values()).singleElement().asString().contains("one dimension");
    }

    @Test
    void shouldGiveMilvusOnePlainWordForEachTerm() {
        assertThat(TermText.of(List.of("pay", "pay-123", "pay_123", "東京", "x".repeat(64)))
                        .text()
                        .split(" "))
                .hasSize(5)
                .doesNotHaveDuplicates()
                .allMatch(word -> word.matches("[a-z0-9]{1,32}"));
    }

    @Test
    void shouldKeepTheTitleAndSaySoWhenAPassageHasTooManyTerms() {
        String text = IntStream.range(0, 15_000)
                .mapToObj(i -> Character.toString(0x4E00 + i))
                .collect(joining());
        Sample sample = passage("a", text).with(info -> info.setTitle("Walrus"));

        Batch batch = batchOf(sample);

        assertThat(batch.causes).containsOnlyKeys(sample.key());
        assertThat(batch.chunkRows.get(0).get(Layout.TERMS).getAsString())
                .contains("walrus")
                .hasSizeBetween(65_000, 65_535);
    }

    @Test
    void shouldEscapeStringsInExpressions() {
        assertThat(Expressions.in("f", List.of("a\"] or \\", "b\r\n")))
                .isEqualTo("f in [\"a\\\"] or \\\\\", \"b\\r\\n\"]");
    }

    @Test
    void shouldMakeALegalNameOfItsOwnFromAnyPrefix() {
        assertThat(CollectionNames.of("acme.search", 3).chunks()).isEqualTo("acme_search_g3_chunks");
        assertThat(Stream.of("a.b", "a-b", "9lives", "_9lives", "", "é", "x".repeat(249), "x".repeat(248))
                        .map(prefix ->
                                CollectionNames.of(prefix, Integer.MAX_VALUE).vectors()))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("[A-Za-z_]\\w{0,254}"));
    }

    private static Sample largest(String id, Map<String, List<String>> metadata) {
        return passage(id + "\u0001".repeat(Limits.ID_BYTES - 1), "語".repeat(Chunks.MAX_CHARS))
                .with(info -> info.setTitle("<".repeat(Limits.TITLE_BYTES))
                        .setUrl("=".repeat(Limits.URL_BYTES))
                        .setMetadata(metadata))
                .vector(1, 0);
    }

    private static void assertFits(JsonObject row, CollectionSchema schema) {
        row.asMap().forEach((name, value) -> {
            CreateCollectionReq.FieldSchema field = schema.getField(name);
            switch (field.getDataType()) {
                case VarChar ->
                    assertThat(value.getAsString().getBytes(UTF_8).length)
                            .as(name)
                            .isLessThanOrEqualTo(field.getMaxLength());
                case JSON ->
                    assertThat(new Gson().toJson(value).getBytes(UTF_8).length)
                            .as(name)
                            .isLessThanOrEqualTo(65_536);
                case Array -> assertThat(value.getAsJsonArray().size()).as(name).isLessThanOrEqualTo(4096);
                default -> {}
            }
        });
    }

    private static Batch batchOf(Sample... samples) {
        return new Batch(Stream.of(samples).map(Sample::upsert).toList(), UnaryOperator.identity());
    }
}
