package dev.freshet.connectors.remote;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class PagingTest {
    @Test
    void shouldFailAListingThatGoesInACircle() {
        Map<String, String> next = Map.of("", "a", "a", "b", "b", "a");

        assertThatThrownBy(() -> Paging.follow(next::get)).hasMessageContaining("already given");
    }
}
