package dev.freshet.connectors.confluence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ConfluenceCloudTest extends ConfluenceContract {
    ConfluenceCloudTest() {
        super(true);
    }

    @Test
    void shouldDemandAFoldersRestriction() {
        wiki.addReader(CAROL);
        String folder = wiki.add("folder", "Board", "", null);
        wiki.restrict(folder, List.of("ada"), List.of());
        String page = child(folder, "minutes");
        start();
        edit(page, "more");

        assertThat(rig.readableBy(CAROL)).isEmpty();
        assertThat(rig.sync(false).readableBy(CAROL)).isEmpty();
        assertThat(textsFor(ADA)).contains("more");
    }

    @Test
    void shouldFlagAnArchivedPage() {
        String page = create("old");
        start();
        wiki.change(page, content -> content.status = "archived");

        assertThat(rig.sync(true).get(page).document().getInfo().getArchived()).isTrue();
    }
}
