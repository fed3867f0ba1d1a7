package dev.freshet.connectors.jira;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

class JiraCloudTest extends JiraContract {
    JiraCloudTest() {
        super(true);
    }

    @Test
    void shouldShowNobodyARestrictedIssueOfATeamManagedProject() {
        String open = create("lychee");
        String restricted = create("durian");
        jira.set(open, "issuerestriction", Map.of("issuerestrictions", Map.of(), "shouldDisplay", true));
        jira.set(
                restricted,
                "issuerestriction",
                Map.of("issuerestrictions", Map.of("projectrole", List.of(Map.of("restrictionValue", "10005")))));

        assertThat(start().readableBy(ADA)).containsExactly(open);
        assertThat(rig.failures().values()).singleElement().asString().contains("restricted issues");
    }

    @Test
    void shouldDemandBothTheProjectAndTheSecurityLevel() {
        jira.addReader(CAROL);
        String id = create("secured");
        jira.secure(
                id,
                List.of(jira.holder("projectRole", "2"), jira.holder("user", "bob"), jira.holder("reporter", null)));

        assertThat(start().readableBy(ADA)).containsExactly(id);
        assertThat(List.of(BOB, CAROL, "rita@example.com"))
                .allSatisfy(person -> assertThat(rig.readableBy(person)).isEmpty());
    }

    @Test
    void shouldRestrictEveryFileWhenARestrictedCommentShowsOneWithoutItsName() {
        jira.addReader(CAROL);
        String id = create("outage");
        Object body = Map.of(
                "type",
                "doc",
                "content",
                List.of(Map.of(
                        "type",
                        "mediaGroup",
                        "content",
                        List.of(Map.of("type", "media", "attrs", Map.of("id", "3f2a"))))));
        jira.comment(id, "ada", body, "visibility", Map.of("type", "role", "value", "Administrators"));
        String file = jira.attach(id, "rita", "trace.txt", "stack");

        assertThat(start().readableBy(CAROL)).containsExactly(id);
        assertThat(rig.readableBy(ADA)).contains(file);
    }

    @Test
    @DisplayName("Field case 19: a word in a nested bullet, a mention or a link card is found")
    void shouldFindWordsWhereverRichTextHidesThem() {
        String id = create("rich");
        jira.set(id, "description", FakeService.JSON.readTree("""
                {"type": "doc", "content": [{"type": "bulletList", "content": [{"type": "listItem", "content": [
                  {"type": "paragraph", "content": [{"type": "mention", "attrs": {"id": "1", "text": "@Grace"}}]},
                  {"type": "bulletList", "content": [{"type": "listItem", "content": [{"type": "paragraph", "content": [
                    {"type": "text", "text": "idempotency "},
                    {"type": "inlineCard", "attrs": {"url": "https://example.com/ledger"}}]}]}]}]}]}]}
                """));

        assertThat(start().texts().get(id)).contains("- @Grace\n  - idempotency https://example.com/ledger");
    }
}
