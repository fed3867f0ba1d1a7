package dev.freshet.connectors.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PagerTest {
    private static final List<Integer> ALL = IntStream.range(0, 300).boxed().toList();

    @ParameterizedTest
    @CsvSource({"0, true", "250, true", "299, true", "0, false", "250, false", "299, false"})
    void shouldReadAllButABadEntryFromAServerThatTakesOnlySmallPages(int bad, boolean byOffset) throws IOException {
        Set<Integer> read = new HashSet<>();

        Optional<String> leftOut = new Pager(100)
                .follow(
                        new Pager.Listing<Integer>() {
                            @Override
                            public Pager.Page<Integer> read(Pager.Slot slot) throws IOException {
                                int start = slot.cursor().isEmpty() ? 0 : Integer.parseInt(slot.cursor());
                                List<Integer> page = ALL.stream()
                                        .map(entry -> slot.reversed() ? 299 - entry : entry)
                                        .skip(start)
                                        .limit(slot.size())
                                        .toList();
                                if (slot.size() > 25 || page.contains(bad)) {
                                    throw new IOException("Broken");
                                }
                                return new Pager.Page<>(
                                        page,
                                        start + page.size() < ALL.size() ? String.valueOf(start + page.size()) : "");
                            }

                            @Override
                            public Optional<String> stepRound(Pager.Slot slot) {
                                return Optional.of(bad == 299 ? "" : String.valueOf(bad + 1))
                                        .filter(next -> byOffset);
                            }

                            @Override
                            public boolean isReversible() {
                                return true;
                            }
                        },
                        "",
                        page -> read.addAll(page.entries()));

        assertThat(read).hasSize(299).doesNotContain(bad);
        assertThat(leftOut).contains("Broken");
    }
}
