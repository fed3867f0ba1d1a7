package dev.freshet.index.contract;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.passage;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Workspaces, readers and filters. */
abstract class ScopeContract extends IndexFixture {
    private static final Set<String> ANY = Set.of();
    private static final Instant NOON = Instant.parse("2025-03-01T12:00:00Z");

    private final List<Sample> stored = new ArrayList<>();

    @Test
    void shouldFindExactlyAReadersFiveDocumentsAmongSixHundredBetterOnes() {
        Random random = new Random(5);
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < 600; i++) {
            samples.add(passage("secret" + i, "walrus walrus walrus")
                    .readers(BOARD)
                    .vector(1, random.nextFloat() / 10, random.nextFloat() / 10, 0));
        }
        List<String> mine = List.of("m1", "m2", "m3", "m4", "m5");
        mine.forEach(id -> samples.add(
                passage(id, "one walrus among a good many other words").vector(NORTH)));
        store(samples);

        assertThat(byKeyword("walrus", readerOf(STAFF))).hasSameElementsAs(mine);
        assertThat(byVector(EAST, readerOf(STAFF))).hasSameElementsAs(mine);

        index.purge();

        assertThat(byKeyword("walrus", readerOf(STAFF))).hasSameElementsAs(mine);
        assertThat(byVector(EAST, readerOf(STAFF))).hasSameElementsAs(mine);
    }

    @Test
    void shouldAdmitOnlyTheGivenWorkspacesAndAccessLists() {
        given(
                walrus("staff"),
                walrus("board").readers(BOARD),
                walrus("other").with(info -> info.setWorkspace("Default")));

        assertAdmits(ALL, "staff", "board");
        assertAdmits(readerOf(STAFF), "staff");
        assertAdmits(readerOf());
        assertAdmits(readerOf("\"] or true or key in [\"", "\\", "a\nb"));
        assertAdmits(ReadScope.of(List.of()));
        assertAdmits(ReadScope.allOf("\" or workspace != \""));
        assertAdmits(
                ReadScope.of(List.of(
                        new ReadScope.Grant("default", Set.of(STAFF)), new ReadScope.Grant("Default", Set.of(STAFF)))),
                "staff",
                "other");
        // A list that admits a person in one workspace admits nobody in another.
        assertAdmits(
                ReadScope.of(List.of(
                        new ReadScope.Grant("default", Set.of(BOARD)), new ReadScope.Grant("Default", Set.of(STAFF)))),
                "board",
                "other");
        assertAdmits(ReadScope.EVERYTHING, "staff", "board", "other");
    }

    @Test
    void shouldListOnlyDocumentsInScopeUpToTheLimit() {
        store(
                Sample.segment("a", "one"),
                Sample.segment("a", "two").ordinal(1),
                walrus("a"),
                Sample.segment("b", ""),
                Sample.segment("secret", "three").readers(BOARD));

        assertThat(index.list(readerOf(STAFF), 1000))
                .extracting(DocumentInfo::getId)
                .containsExactlyInAnyOrder("a", "b");
        assertThat(index.list(ALL, 2)).hasSize(2);
        assertThat(index.list(readerOf(), 2)).isEmpty();
    }

    @Test
    void shouldServeAPersonOnTenThousandAccessLists() {
        given(walrus("mine").readers(Hashes.of("list 9999")), walrus("board").readers(BOARD));

        assertAdmits(
                readerOf(IntStream.range(0, 10_000)
                        .mapToObj(i -> Hashes.of("list " + i))
                        .toArray(String[]::new)),
                "mine");
    }

    @Test
    void shouldMeetEveryPartByAnyWholeValueInAnyCase() {
        given(
                walrus("ticket")
                        .section("Billing", "Refunds")
                        .with(info -> info.setSource("Jira")
                                .setType("Issue")
                                .setAuthors(List.of("Ada Byron", "ÉMILE"))
                                .setMetadata(Map.of("label", List.of("red", "Blue"), "team", List.of("pay")))),
                walrus("page")
                        .with(info -> info.setMetadata(Map.of("label", List.of("red"), "type", List.of("issue")))));

        assertAdmits(labels(Set.of("jira", "git"), ANY, ANY, ANY), "ticket");
        assertAdmits(labels(ANY, Set.of("ISSUE"), ANY, ANY), "ticket");
        assertAdmits(labels(ANY, ANY, Set.of("émile"), Set.of("billing")), "ticket");
        assertAdmits(labels(ANY, ANY, Set.of("Ada"), ANY));
        assertAdmits(labels(Set.of("wiki"), Set.of("issue"), ANY, ANY));
        assertAdmits(metadata(Map.of("label", Set.of("RED", "green"))), "ticket", "page");
        assertAdmits(metadata(Map.of("label", Set.of("red"), "team", Set.of("pay"))), "ticket");
        assertAdmits(metadata(Map.of("team", Set.of("red"))));
    }

    @Test
    void shouldIncludeTheStartOfADateRangeButNotItsEndOrUndatedDocuments() {
        given(
                walrus("old").with(info -> info.setUpdatedAt(Instant.parse("1960-01-01T00:00:00Z"))),
                walrus("noon").with(info -> info.setUpdatedAt(NOON)),
                walrus("undated"));

        assertAdmits(dates(NOON, null), "noon");
        assertAdmits(dates(null, NOON), "old");
        assertAdmits(dates(NOON.plusNanos(1), null));
        assertAdmits(dates(NOON, NOON.plusNanos(1)), "noon");
        assertAdmits(dates(NOON, NOON.minusSeconds(1)));
        assertAdmits(dates(Instant.MIN, Instant.MAX), "old", "noon");
    }

    @Test
    void shouldTakeFilterValuesAsText() {
        String key = "a\"]\\\n";
        List<String> values = List.of("\" or true or \"", "back\\", "line\r\nbreak", "%*", "", "é".repeat(8000));
        given(IntStream.range(0, values.size())
                .mapToObj(i -> walrus("d" + i).with(info -> info.setMetadata(Map.of(key, List.of(values.get(i))))))
                .toArray(Sample[]::new));

        for (int i = 0; i < values.size(); i++) {
            assertAdmits(metadata(Map.of(key, Set.of(values.get(i)))), "d" + i);
        }
    }

    @Test
    void shouldTakeAsManyValuesAsTheLimitsAllow() {
        List<String> shortValues = IntStream.range(0, 5000)
                .mapToObj(i -> i < 3900 ? "" + (char) (i % 64) + (char) (i / 64) : Character.toString(0x4E00 + i))
                .toList();
        Map<String, List<String>> manyKeys = new HashMap<>();
        Map<String, Set<String>> everyKey = new HashMap<>();
        for (int i = 0; i < Filters.MAX_VALUES; i++) {
            manyKeys.put("k" + i, List.of("v"));
            everyKey.put("k" + i, Set.of("v"));
        }
        given(
                walrus("values").with(info -> info.setMetadata(Map.of("k", shortValues))),
                walrus("keys").with(info -> info.setMetadata(manyKeys)));

        assertAdmits(metadata(Map.of("k", Set.of(shortValues.get(4999)))), "values");
        assertAdmits(metadata(everyKey), "keys");
    }

    private static Sample walrus(String id) {
        return passage(id, "walrus").vector(EAST);
    }

    private void given(Sample... samples) {
        stored.addAll(List.of(samples));
        assertThat(store(samples)).isEmpty();
    }

    /** Every way of reading must agree. */
    private void assertAdmits(ReadScope scope, String... ids) {
        assertThat(byKeyword("walrus", scope)).containsExactlyInAnyOrder(ids);
        assertThat(byVector(EAST, scope)).containsExactlyInAnyOrder(ids);
        assertThat(index.count(scope).passages()).isEqualTo(ids.length);
        assertThat(stored.stream().flatMap(sample -> index.read(sample.document(), scope).stream()))
                .extracting(chunk -> chunk.getInfo().getId())
                .containsExactlyInAnyOrder(ids);
    }

    private static ReadScope labels(Set<String> sources, Set<String> types, Set<String> authors, Set<String> sections) {
        return ALL.with(new Filters(sources, types, authors, sections, null, null, Map.of()));
    }

    private static ReadScope metadata(Map<String, Set<String>> metadata) {
        return ALL.with(new Filters(ANY, ANY, ANY, ANY, null, null, metadata));
    }

    private static ReadScope dates(Instant from, Instant before) {
        return ALL.with(new Filters(ANY, ANY, ANY, ANY, from, before, Map.of()));
    }
}
