package dev.freshet.connectors.feed;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TreeTest {
    @Test
    void shouldDoubtTheFilesOfAFolderThatMovesDuringAListing() {
        Tree tree = new Tree();
        tree.beginListing();
        tree.put("plans", "public", true, "");
        tree.put("merger.docx", "plans", false, "");
        tree.put("menu.docx", "public", false, "");
        tree.put("plans", "board", true, "");

        assertThat(tree.endListing()).containsExactly("merger.docx");
    }
}
