package dev.freshet.connectors.confluence;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** One page, blog post, folder, comment or attachment of the fake. */
final class FakeContent {
    final String id;
    final String type;
    final String title;
    /** The page of a comment or an attachment, or the parent of a page. */
    FakeContent parent;

    String space = "PAY";
    String body;
    String status = "current";
    int version = 1;
    Instant updated = Instant.now();
    List<String> users = List.of();
    List<String> groups = List.of();

    FakeContent(String id, String type, String title, String body, FakeContent parent) {
        this.id = id;
        this.type = type;
        this.title = title;
        this.body = body;
        this.parent = parent;
    }

    boolean isOwned() {
        return type.equals("comment") || type.equals("attachment");
    }

    String space() {
        return parent == null ? space : parent.space();
    }

    List<FakeContent> ancestors() {
        return parent == null
                ? List.of()
                : Stream.concat(parent.ancestors().stream(), Stream.of(parent)).toList();
    }

    String itemId() {
        return (isOwned() ? parent.itemId() + "/" : "") + type + "/" + id;
    }
}
