package dev.freshet.connectors.atlassian;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** How a comment is introduced within the document of its issue or page. */
public final class Comments {
    private Comments() {}

    public static String heading(String author, @Nullable Instant written) {
        return "Comment"
                + (author.isEmpty() ? "" : " by " + author)
                + (written == null ? "" : " on " + LocalDate.ofInstant(written, ZoneOffset.UTC));
    }
}
