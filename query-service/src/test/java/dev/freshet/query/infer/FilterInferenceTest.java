package dev.freshet.query.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.Filters;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.TagRule;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterInferenceTest {
    private static final LocalDate A_WEDNESDAY = LocalDate.of(2026, 5, 13);

    private static final List<SourceStatus> SOURCES =
            List.of(source("tickets", "jira"), source("merger", "jira"), source("handbook", "folder"));
    private static final List<TagRule> RULES = List.of(
            new TagRule("service", "payment-api", Map.of(), List.of("pay")),
            new TagRule("type", "adr", Map.of(), List.of("decision record")));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            outage in Jira                         | source=[tickets]
            leave in the handbook                  | source=[handbook]
            what changed last month?               | updatedAfter=[2026-04-01]
            deploys this week                      | updatedAfter=[2026-05-11]
            errors in the past 10 days             | updatedAfter=[2026-05-03]
            yesterday's incident                   | updatedAfter=[2026-05-12]
            Payment API runbooks from last quarter | service=[payment-api] type=[runbook] updatedAfter=[2026-01-01]
            decision records on caching            | type=[adr]
            which tickets mention retries          | type=[comment, issue, ticket]
            """)
    void shouldReadFiltersOutOfTheWords(String text, String expected) {
        assertThat(guess(text, Filters.NONE)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "how do I open a ticket",
                "PAY-123",
                "edit pay.yaml",
                "files in the folder",
                "plans in merger",
                "the last day of my contract",
                "Jira's paging"
            })
    void shouldSeeNoFilterInOrdinaryWordsOrUnreadableSources(String text) {
        assertThat(guess(text, Filters.NONE)).isEmpty();
    }

    @Test
    void shouldLeaveAloneWhatTheRequestHasGiven() {
        assertThat(guess("runbook in Jira", Filters.NONE.withSources(Set.of("wiki"))))
                .isEqualTo("type=[runbook]");
    }

    private static String guess(String text, Filters given) {
        return FilterInference.guess(text, given, SOURCES, name -> !name.equals("merger"), RULES, A_WEDNESDAY).stream()
                .map(guess -> guess.filter() + "=" + guess.values())
                .collect(Collectors.joining(" "));
    }

    private static SourceStatus source(String name, String type) {
        return SourceStatus.newBuilder()
                .setWorkspace("default")
                .setName(name)
                .setType(type)
                .setLocation("")
                .setState(SourceState.CURRENT)
                .setDocuments(1)
                .build();
    }
}
