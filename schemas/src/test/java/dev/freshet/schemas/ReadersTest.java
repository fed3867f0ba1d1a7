package dev.freshet.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadersTest {
    @Test
    void shouldGiveTheSameReadersTheSameId() {
        assertThat(Readers.anyOf(List.of("user:Ada@Example.com", "group:ops", "group:ops")))
                .isEqualTo(Readers.anyOf(List.of("group:ops", "user:ada@example.com")));
        assertThat(Readers.everyone().id()).isEqualTo("ff3d8468bcd99e1dc7b7365b6def91d4");
    }

    @Test
    void shouldTakeADomainInAnyLetterCase() {
        assertThat(Readers.domain("Example.COM")).isEqualTo("domain:example.com");
        assertThat(Readers.anyOf(List.of("domain: Example.com")).toRecord().getConditions())
                .containsExactly(List.of("domain:example.com"));
    }

    @Test
    void shouldTellBothFromEither() {
        Readers a = Readers.anyOf(List.of("group:a"));
        Readers b = Readers.anyOf(List.of("group:b"));

        assertThat(a.and(b)).isEqualTo(b.and(a)).isNotEqualTo(Readers.anyOf(List.of("group:a", "group:b")));
    }

    @Test
    void shouldKeepAnEmptyListAsAConditionThatNobodyMeets() {
        assertThat(Readers.nobody().toRecord().getConditions()).containsExactly(List.of());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ada@example.com",
                "user:",
                "group: ",
                "domain:",
                "domain:@example.com",
                "role:admin",
                "Everyone",
                ""
            })
    void shouldRefuseAnUnknownForm(String reader) {
        assertThatThrownBy(() -> Readers.anyOf(List.of(reader))).hasMessageContaining("'readers'");
    }
}
