package dev.freshet.connectors.atlassian;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file on an issue or a page.
 *
 * @param revision changes with its bytes
 * @param url where a person finds it
 * @param metadata that of the issue or page
 */
public record Attachment(
        String name,
        long size,
        String revision,
        String url,
        @Nullable Instant updatedAt,
        boolean archived,
        Map<String, List<String>> metadata) {

    public Item toItem(String id, Readers readers, Site site, Supplier<Request> download, Extractor extractor) {
        if (!extractor.accepts(name)) {
            return Item.skipped(id, "Files of this kind are not read");
        }
        String version = Hashes.of(extractor.version() + " " + this);
        return new Item(id, readers, version, extractor.isSlow(name, size), () -> {
            if (size > Limits.FILE_BYTES) {
                throw UnreadableException.unusable(
                        "The file is %d bytes; the limit is %d".formatted(size, Limits.FILE_BYTES));
            }
            Content content = extractor.extract(name, site.download(download.get()));
            metadata.forEach(content::metadata);
            return content.type("attachment")
                    .title(name)
                    .url(url)
                    .updatedAt(updatedAt)
                    .archived(archived);
        });
    }
}
