package dev.freshet.connectors.feed;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FolderHierarchyTest {
    @Test
    void shouldDoubtTheFilesOfAFolderThatMovesDuringAListing() {
        FolderHierarchy tree = new FolderHierarchy();
        tree.beginListing();
        tree.put("plans", "public", true, "");
        tree.put("merger.docx", "plans", false, "");
        tree.put("menu.docx", "public", false, "");
        tree.put("plans", "board", true, "");

        assertThat(tree.endListing()).containsExactly("merger.docx");
    }
}
