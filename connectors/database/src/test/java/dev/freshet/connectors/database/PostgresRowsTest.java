package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.sync.SyncRig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresRowsTest extends PostgresRig {
    @Test
    void shouldFollowInsertsUpdatesKeyChangesDeletesAndTruncation() {
        start();
        assertThat(rig.texts())
                .containsOnlyKeys("public.plans/1", "public.plans/2")
                .containsEntry("public.plans/1", "# Basic\n\n- id: 1\n- name: Basic\n- notes: small\n");
        assertThat(info("public.plans/1").getType()).isEqualTo("row");
        assertThat(info("public.plans/1").getMetadata())
                .isEqualTo(Map.of(
                        "database", List.of(database.name), "schema", List.of("public"), "table", List.of("plans")));

        database.sql("INSERT INTO plans VALUES (3, 'Team', null)");
        SyncRig.until(() -> rig.get("public.plans/3") != null);

        commit(
                "UPDATE plans SET id = 10 WHERE id = 1; DELETE FROM plans WHERE id = 2; UPDATE plans SET name = 'Crew' WHERE id = 3");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/10", "public.plans/3");
        assertThat(info("public.plans/3").getTitle()).isEqualTo("Crew");

        // Too large to be kept in the row, so the log leaves it out of an update that does not touch it.
        commit(
                "UPDATE plans SET notes = (SELECT string_agg(md5(n::text), ' ') FROM generate_series(1, 2000) n) WHERE id = 3");
        commit("UPDATE plans SET name = 'Squad' WHERE id = 3");
        assertThat(rig.texts().get("public.plans/3"))
                .startsWith("# Squad")
                .contains("## notes")
                .hasSizeGreaterThan(66_000);

        commit("UPDATE plans SET notes = repeat('x', 1000001) WHERE id = 3");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/10");
        assertThat(rig.failures().get("public.plans/3")).contains("'notes' is over the limit");

        commit("TRUNCATE plans; INSERT INTO plans VALUES (4, 'Fresh', null)");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/4");
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldWriteValuesReadablyAndFollowKeysOfEveryKind() {
        database.sql("""
                CREATE TYPE mood AS ENUM ('calm');
                CREATE TABLE "Odd, ""x"" (1)?" (
                    word text, day date, at timestamp, zoned timestamptz, clock time, amount numeric(8, 2), uid uuid,
                    raw bytea, code char(4), flag bool, mood mood, tags text[], doc jsonb, span interval,
                    PRIMARY KEY (word, day, at, zoned, clock, amount, uid, raw, code, flag, mood));
                CREATE TABLE long_keys (word text PRIMARY KEY)""");
        String table = "\"Odd, \"\"x\"\" (1)?\"";
        settings.put(
                "tables",
                Map.of(
                        "Odd, \"x\" (1)?",
                        Map.of("url", "https://example.com/{word}?day={day}"),
                        "long_keys",
                        Map.of()));
        start();
        commit("INSERT INTO " + table + """
                 SELECT 'a/b,c''%é ' || n, '2026-03-01', '2026-03-01 09:30:00.25', '2026-03-01 09:30+02', '09:30', 1234.5,
                    'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '\\xcafe', 'ab', true, 'calm', '{red,"dark blue"}', '{"a": 1}', '2 days'
                FROM generate_series(1, 150) n""");

        assertThat(rig.texts()).hasSize(150);
        String id = rig.texts().keySet().stream()
                .filter(key -> key.contains("+7,"))
                .findAny()
                .orElseThrow();
        assertThat(rig.texts().get(id))
                .contains(
                        "- word: a/b,c'%é 7",
                        "- day: 2026-03-01",
                        "- at: 2026-03-01 09:30:00.25",
                        "- zoned: 2026-03-01 07:30:00+00",
                        "- clock: 09:30:00",
                        "- amount: 1234.50",
                        "- uid: a0eebc99-9c0b",
                        "- flag: true",
                        "- tags: red, dark blue",
                        "- doc: {\"a\": 1}",
                        "- span: 2 days")
                .doesNotContain("- raw");
        assertThat(info(id).getUrl()).isEqualTo("https://example.com/a%2Fb%2Cc%27%25%C3%A9%207?day=2026-03-01");

        // A load, which pages by the key, gives the same ids and texts as the log did.
        assertThat(rig.sync(true).writes()).hasSize(150);

        commit("DELETE FROM " + table + "; INSERT INTO long_keys VALUES (repeat('é', 500))");
        assertThat(rig.texts()).isEmpty();
        assertThat(rig.failures().values()).singleElement().asString().contains("key is too long");
        commit("DELETE FROM long_keys");
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldTakeReadersFromAColumnAndAdmitNobodyWhenInDoubt() {
        database.sql("""
                CREATE TABLE notes (id int PRIMARY KEY, readers text[]) PARTITION BY HASH (id);
                CREATE TABLE all_notes PARTITION OF notes FOR VALUES WITH (MODULUS 1, REMAINDER 0);
                INSERT INTO notes VALUES (1, '{Ann@example.com}'), (2, null), (3, '{staff,"group:a,everyone"}'), (4, '{everyone}')""");
        settings.remove("readers");
        settings.put("tables", Map.of("notes", Map.of("readers-column", "readers"), "plans", Map.of()));
        start();
        assertThat(rig.texts()).hasSize(6);
        assertThat(rig.readableBy("ann@example.com")).containsExactlyInAnyOrder("public.notes/1", "public.notes/4");
        assertThat(rig.texts().get("public.notes/1")).doesNotContain("example.com");

        commit("UPDATE notes SET readers = '{user:bob@example.com}' WHERE id IN (1, 4)");
        assertThat(rig.readableBy("ann@example.com")).isEmpty();
        assertThat(rig.readableBy("bob@example.com")).hasSize(2);
    }

    @Test
    void shouldListTablesThatCannotBeFollowedAndNeverBreakTheirUpdates() {
        database.sql("""
                CREATE TABLE keyless (n int);
                CREATE TABLE faceless (n int PRIMARY KEY); ALTER TABLE faceless REPLICA IDENTITY NOTHING;
                CREATE TABLE deferred (n int PRIMARY KEY DEFERRABLE);
                CREATE TABLE misspelt (n int PRIMARY KEY)""");
        settings.put(
                "tables",
                Map.of(
                        "plans",
                        Map.of(),
                        "keyless",
                        Map.of(),
                        "faceless",
                        Map.of(),
                        "deferred",
                        Map.of(),
                        "absent",
                        Map.of(),
                        "misspelt",
                        Map.of("title", "name")));
        start();
        assertThat(rig.texts()).hasSize(2);
        assertThat(rig.failures().get("public.keyless")).contains("has no primary key");
        assertThat(rig.failures().get("public.faceless")).contains("REPLICA IDENTITY");
        assertThat(rig.failures().get("public.deferred")).contains("deferrable");
        assertThat(rig.failures().get("public.absent")).contains("does not exist");
        assertThat(rig.failures().get("public.misspelt")).contains("has no column 'name'");
        commit(
                "INSERT INTO keyless VALUES (1); UPDATE keyless SET n = 2; UPDATE faceless SET n = 2; UPDATE deferred SET n = 2");

        commit("ALTER TABLE keyless ADD PRIMARY KEY (n); ALTER TABLE plans ADD price int DEFAULT 9");
        assertThat(rig.failures()).doesNotContainKey("public.keyless");
        assertThat(rig.texts()).containsKey("public.keyless/2");
        assertThat(rig.texts().get("public.plans/1")).contains("price: 9");

        commit("ALTER TABLE plans DROP CONSTRAINT plans_pkey, ADD PRIMARY KEY (name); DROP TABLE keyless");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/Basic", "public.plans/Pro");
        commit("ALTER TABLE plans DROP CONSTRAINT plans_pkey, ADD PRIMARY KEY (id)");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/1", "public.plans/2");
    }
}
