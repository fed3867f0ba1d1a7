package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** Reads the blocks of one page, and notes what else they lead to. Not thread-safe. */
final class BlockReader {
    private static final int MOST_BLOCKS = 20_000;
    private static final int MOST_DEPTH = 50;

    private final NotionApi api;
    private final Consumer<Ref> found;
    /** The blocks that are being read, since a synced block can hold a copy of itself. */
    private final Set<String> open = new HashSet<>();

    private int count;

    /** @param found hears of child pages, child databases, and blocks whose children were refused */
    BlockReader(NotionApi api, Consumer<Ref> found) {
        this.api = api;
        this.found = found;
    }

    List<Block> childrenOf(String id) throws IOException {
        if (open.size() > MOST_DEPTH) {
            throw UnreadableException.unusable("Its blocks are nested deeper than the limit of " + MOST_DEPTH);
        }
        List<Block> blocks = new ArrayList<>();
        try {
            api.children(id, block -> {
                if (++count > MOST_BLOCKS) {
                    throw UnreadableException.unusable("It has more blocks than the limit of " + MOST_BLOCKS);
                }
                if (!NotionApi.isInTrash(block)) {
                    String type = text(block, "/type");
                    blocks.add(new Block(type, block.path(type), within(block, type)));
                }
            });
        } catch (RefusedException e) {
            found.accept(new Ref(Ref.Kind.UNREAD_BLOCK, id));
        }
        return blocks;
    }

    private List<Block> within(JsonNode block, String type) throws IOException {
        String id = text(block, "/id");
        if (type.equals("child_page") || type.equals("child_database")) {
            found.accept(new Ref(type.equals("child_page") ? Ref.Kind.PAGE : Ref.Kind.DATABASE, id));
            return List.of();
        }
        String copied = text(block, "/synced_block/synced_from/block_id");
        String original = copied.isEmpty() ? id : copied;
        if (!block.path("has_children").asBoolean(false) || !open.add(original)) {
            return List.of();
        }
        List<Block> children = childrenOf(id);
        open.remove(original);
        return children;
    }
}
