package dev.freshet.query.search;

import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The address of a passage within its document. */
public final class Links {
    /** A source's pattern for the fragment that selects lines, such as {@code #L{line}-L{lastLine}}. */
    private static final String LINE_ANCHOR = "line-anchor";

    private Links() {}

    public static @Nullable String to(Chunk passage) {
        String url = passage.getInfo().getUrl();
        Location at = passage.getLocation();
        List<String> anchor = passage.getInfo().getMetadata().getOrDefault(LINE_ANCHOR, List.of());
        if (url == null || anchor.isEmpty() || at.getFirstLine() == null) {
            return url;
        }
        return url
                + anchor.get(0)
                        .replace("{line}", String.valueOf(at.getFirstLine()))
                        .replace("{lastLine}", String.valueOf(at.getLastLine()));
    }
}
