package dev.freshet.connectors.notion;

import static dev.freshet.connectors.contract.FakeService.object;
import static dev.freshet.connectors.notion.NotionJson.option;
import static dev.freshet.connectors.notion.NotionJson.property;
import static dev.freshet.connectors.notion.NotionJson.rich;
import static dev.freshet.connectors.notion.NotionJson.run;
import static dev.freshet.connectors.notion.NotionJson.typed;
import static dev.freshet.connectors.notion.NotionJson.words;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.notion.FakeNotion.Thing;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.DocumentInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotionContentTest {
    private final FakeNotion notion = new FakeNotion();
    private final SyncRig rig = new SyncRig();
    private final Extractor extractor = TestExtractor.create();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        rig.close();
        extractor.close();
        notion.close();
        assertThat(notion.violations()).isEmpty();
    }

    @Test
    @DisplayName("Field case 22: a fact in a table cell and another in a row's property are both indexed")
    void shouldIndexTableCellsAndProperties() {
        Thing page = notion.add(null, "page", "Regions");
        Thing table = notion.block(
                page, "table", object("table_width", 2, "has_column_header", true, "has_row_header", false));
        notion.block(table, "table_row", object("cells", List.of(rich("Region"), rich("Failover"))));
        notion.block(table, "table_row", object("cells", List.of(rich("Dublin"), rich("Frankfurt | Paris"))));
        Thing row = notion.page(notion.dataSource(page, "Vendors"), "Acme", "Met in May.");
        row.properties.putAll(Map.of(
                "Renewal", property("date", object("start", "2027-03-01", "end", null, "time_zone", null)),
                "Tags", property("multi_select", List.of(option("Cloud"), option("Audited"))),
                "Fee", property("number", 12_000_000.0),
                "Owner", property("people", List.of(NotionJson.user(NotionJson.AUTHOR))),
                "Covers",
                        property(
                                "relation",
                                List.of(
                                        object("id", page.id),
                                        object("id", UUID.randomUUID().toString()))),
                "Due", property("formula", typed("boolean", false)),
                "Key", property("unique_id", object("prefix", "VEN", "number", 7)),
                "Seats",
                        property(
                                "rollup",
                                object(
                                        "function",
                                        "show_original",
                                        "type",
                                        "array",
                                        "array",
                                        List.of(typed("number", 5), typed("number", 8)))),
                "Contract", property("files", "msa.pdf"),
                "Site", property("url", null)));

        start();

        assertThat(rig.texts().get(page.itemId())).isEqualTo("""
                | Region | Failover |
                | --- | --- |
                | Dublin | Frankfurt \\| Paris |
                """);
        assertThat(rig.texts().get(row.itemId())).isEqualTo("""
                - Contract: msa.pdf
                - Covers: Regions
                - Due: No
                - Fee: 12000000
                - Key: VEN-7
                - Owner: Ada Example
                - Renewal: 2027-03-01
                - Seats: 5, 8
                - Tags: Cloud, Audited

                Met in May.
                """);
        DocumentInfo info = rig.get(row.itemId()).document().getInfo();
        assertThat(List.of(info.getType(), info.getTitle())).containsExactly("row", "Acme");
        assertThat(info.getAuthors()).containsExactly("Ada Example");
        assertThat(info.getMetadata())
                .isEqualTo(Map.of("database", List.of("Vendors"), "labels", List.of("Audited", "Cloud")));
    }

    @Test
    void shouldReadAllOfAPropertyThatThePageCutsShort() {
        Thing row = notion.add(notion.dataSource(null, "Vendors"), "page", "Acme");
        row.properties.put(
                "Notes",
                property(
                        "rich_text",
                        IntStream.range(0, 27)
                                .mapToObj(number -> run("n" + number + " ", null, false))
                                .toList()));

        assertThat(start().texts().get(row.itemId())).contains("Notes: n0 n1", "n25 n26");
    }

    @Test
    void shouldWriteNestedBlocksAsMarkdownAndKeepTextAsText() {
        Thing page = notion.add(null, "page", "Runbook");
        Thing heading = notion.block(page, "heading_2", words("Restart", "is_toggleable", true));
        Thing step = notion.block(heading, "numbered_list_item", words("Drain"));
        notion.block(notion.block(step, "bulleted_list_item", words("Check")), "to_do", words("Lag", "checked", true));
        notion.block(
                heading,
                "numbered_list_item",
                words(
                        "",
                        "rich_text",
                        List.of(
                                run("Run", null, false),
                                run(" kill -1 ", null, true),
                                run("as told", "https://example.com/how", false))));
        notion.block(
                page, "code", words("if x:\n    print('```')", "language", "python", "caption", rich("The probe")));
        notion.block(notion.block(page, "callout", words("# Careful")), "paragraph", words("[a](b)"));
        Thing column = notion.block(notion.block(page, "column_list", object()), "column", object());
        notion.block(column, "bookmark", object("url", "https://example.com/status", "caption", rich("Status")));
        Thing synced = notion.block(page, "synced_block", object("synced_from", null));
        notion.block(synced, "paragraph", words("Said once"));
        notion.block(synced, "synced_block", object("synced_from", typed("block_id", synced.id)))
                .children
                .addAll(synced.children);

        assertThat(start().texts().get(page.itemId())).isEqualTo("""
                ## Restart

                1. Drain
                   - Check
                     - [x] Lag
                2. Run `kill -1` [as told](https://example.com/how)

                ````python
                if x:
                    print('```')
                ````

                The probe

                > \\# Careful
                >
                > [a\\](b)

                https://example.com/status

                Status

                Said once
                """);
    }

    private SyncRig start() {
        Map<String, ?> settings = Map.of(
                "type",
                "notion",
                "api-url",
                notion.url().toString(),
                "token",
                FakeService.TOKEN,
                "readers",
                "everyone");
        return rig.start(settings, folder, extractor).settle();
    }
}
