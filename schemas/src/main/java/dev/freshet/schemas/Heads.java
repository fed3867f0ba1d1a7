package dev.freshet.schemas;

import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Location;
import dev.freshet.schemas.avro.Shift;
import dev.freshet.schemas.avro.TextLayout;
import dev.freshet.schemas.avro.Visibility;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A document's heads, and what they make of its chunks. A head overrides only the chunks that were written before it,
 * so the outcome is the same in whichever order the two are read.
 *
 * @param all oldest first: none, or the head, the readers' head, or both
 */
public record Heads(List<DocumentHead> all) {
    public static final Heads NONE = new Heads(List.of());

    public Heads {
        all = all.stream()
                .sorted(Comparator.comparingLong(DocumentHead::getVersion))
                .toList();
    }

    public Optional<DocumentHead> latest() {
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(all.size() - 1));
    }

    /** The latest that any of them knows. */
    public Optional<DocumentInfo> attributes() {
        return all.stream().map(DocumentHead::getInfo).filter(Objects::nonNull).reduce((older, newer) -> newer);
    }

    /** The chunk as it is now. */
    public Chunk resolve(Chunk chunk) {
        Chunk current = withAttributes(chunk);
        for (DocumentHead head : all) {
            TextLayout layout = head.getLayout();
            if (layout != null && chunk.getVersion() <= layout.getVersion()) {
                current = Chunk.newBuilder(current)
                        .setRevision(layout.getRevision())
                        .setDocumentLength(layout.getDocumentLength())
                        .setLocation(locate(chunk, layout))
                        .build();
            }
        }
        return current;
    }

    /** Only what filters compare. Unlike {@link #resolve}, it can be applied to its own result. */
    public Chunk withAttributes(Chunk chunk) {
        DocumentInfo info = chunk.getInfo();
        for (DocumentHead head : all) {
            if (chunk.getVersion() <= head.getVersion()) {
                String readers =
                        head.getVisibility() == Visibility.CURRENT ? head.getAccessList() : info.getAccessList();
                info = Chunks.withReaders(Objects.requireNonNullElse(head.getInfo(), info), readers);
            }
        }
        return info.equals(chunk.getInfo()) ? chunk : Chunks.withInfo(chunk, info);
    }

    /** Whether a resolved chunk may be shown to someone whom these access lists admit. */
    public boolean shows(Chunk resolved, Predicate<String> admits) {
        return admits.test(resolved.getInfo().getAccessList())
                && latest().filter(head -> resolved.getVersion() <= head.getVersion())
                        .map(head -> head.getVisibility() != Visibility.DELETED && admits.test(head.getAccessList()))
                        .orElse(true);
    }

    private static Location locate(Chunk chunk, TextLayout layout) {
        Location written = chunk.getLocation();
        return layout.getShifts().stream()
                .filter(shift -> chunk.getKind() == ChunkKind.PASSAGE
                        && shift.getChunkVersion() == chunk.getVersion()
                        && shift.getFirstOrdinal() <= written.getOrdinal()
                        && written.getOrdinal() <= shift.getLastOrdinal())
                .findAny()
                .map(shift -> move(written, shift))
                .orElse(written);
    }

    public static Location move(Location from, Shift by) {
        return new Location(
                from.getOrdinal() + by.getOrdinals(),
                from.getStart() + by.getCharacters(),
                from.getEnd() + by.getCharacters(),
                plus(from.getFirstPage(), by.getPages()),
                plus(from.getLastPage(), by.getPages()),
                plus(from.getFirstLine(), by.getLines()),
                plus(from.getLastLine(), by.getLines()));
    }

    private static @Nullable Integer plus(@Nullable Integer number, int more) {
        return number == null ? null : number + more;
    }
}
