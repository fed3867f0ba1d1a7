package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/**
 * Lists a block whose children Notion refuses, while the rest of its page is indexed. Each full listing tries it again.
 *
 * @param reread hears of the page once the block can be read
 */
record UnreadBlocks(NotionApi api, Consumer<Ref> reread) {
    /** A block's parent can be another block, and so on up to the page. */
    private static final int MOST_PARENTS = 60;

    Optional<Item> read(Ref block) throws IOException {
        String where = "";
        Optional<Ref> page = Optional.empty();
        try {
            page = pageOf(block);
            if (page.isEmpty()) {
                return Optional.empty();
            }
            where = " of " + page.get();
        } catch (RefusedException e) {
            // Notion will not even describe some types of block.
        }
        try {
            api.children(block.id(), child -> {});
        } catch (RefusedException e) {
            return Optional.of(Item.unusable(
                    block.toString(), "The blocks within this one are left out" + where + ": " + e.getMessage()));
        }
        page.ifPresent(reread);
        return Optional.empty();
    }

    /** Empty if the block is gone. As a block, a page has its own id and the type {@code child_page}. */
    private Optional<Ref> pageOf(Ref block) throws IOException {
        Optional<JsonNode> found = api.find(block);
        for (int step = 0; step < MOST_PARENTS && found.isPresent(); step++) {
            String page =
                    text(found.get(), text(found.get(), "/type").equals("child_page") ? "/id" : "/parent/page_id");
            if (!page.isEmpty()) {
                return Optional.of(Ref.page(page));
            }
            found = api.find(new Ref(block.kind(), text(found.get(), "/parent/block_id")));
        }
        return Optional.empty();
    }
}
