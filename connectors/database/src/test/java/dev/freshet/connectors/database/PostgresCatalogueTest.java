package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.Syntax;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresCatalogueTest extends PostgresRig {
    private static final String CHARGE = "catalogue:procedure/public.charge(integer)";

    @Test
    void shouldIndexObjectsWithoutASlotAndFollowTheirChanges() {
        database.sql("""
                COMMENT ON TABLE plans IS 'What we sell'; COMMENT ON COLUMN plans.name IS 'Shown on invoices';
                CREATE TABLE bills (plan int NOT NULL DEFAULT 1 REFERENCES plans);
                CREATE VIEW cheap AS SELECT name FROM plans;
                CREATE PROCEDURE charge(plan int) LANGUAGE sql AS 'INSERT INTO bills VALUES (plan)';
                CREATE PROCEDURE charge(plan text) LANGUAGE sql AS 'SELECT 1';
                COMMENT ON PROCEDURE charge(int) IS 'Bills a plan';
                CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
                CREATE TRIGGER touched BEFORE UPDATE ON plans FOR EACH ROW EXECUTE FUNCTION touch();
                CREATE SCHEMA audit; CREATE TABLE audit.log (n int)""");
        settings.remove("tables");
        settings.put("poll-interval", "200ms");
        settings.put("catalogue", Map.of("exclude", "audit.*", "readers", "user:dba@example.com"));
        start();

        assertThat(rig.texts())
                .containsOnlyKeys(
                        "catalogue:table/public.plans",
                        "catalogue:table/public.bills",
                        "catalogue:view/public.cheap",
                        CHARGE,
                        "catalogue:procedure/public.charge(text)",
                        "catalogue:function/public.touch()",
                        "catalogue:trigger/public.touched@plans");
        assertThat(rig.texts().get("catalogue:table/public.plans"))
                .contains("What we sell", "| name | text | yes | | Shown on invoices |", "PRIMARY KEY (id)");
        assertThat(rig.texts().get("catalogue:table/public.bills"))
                .contains("| plan | integer | no | 1 |", "REFERENCES plans(id)");
        assertThat(rig.texts().get(CHARGE)).startsWith("-- Bills a plan\n").contains("INSERT INTO bills");
        assertThat(rig.get(CHARGE).document().getSyntax()).isEqualTo(Syntax.CODE);
        assertThat(info(CHARGE).getTitle()).isEqualTo("public.charge");
        assertThat(info(CHARGE).getType()).isEqualTo("procedure");
        assertThat(rig.readableBy("dba@example.com")).hasSize(7);
        assertThat(rig.readableBy("ann@example.com")).isEmpty();
        assertThat(database.slots()).isEmpty();

        database.sql(
                "DROP VIEW cheap; CREATE OR REPLACE PROCEDURE charge(plan int) LANGUAGE sql AS 'DELETE FROM bills'");
        SyncRig.until(() -> rig.texts().size() == 6 && rig.texts().get(CHARGE).contains("DELETE"));
        assertThat(rig.writes()).hasSize(9);

        settings.put("catalogue", Map.of("types", "table", "include", "AUDIT.*"));
        start();
        assertThat(rig.texts()).containsOnlyKeys("catalogue:table/audit.log");
    }
}
