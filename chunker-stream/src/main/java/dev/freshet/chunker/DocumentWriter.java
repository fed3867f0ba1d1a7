package dev.freshet.chunker;

import static java.util.Objects.requireNonNull;

import dev.freshet.chunker.ChunkPlanner.Planned;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.EmittedDocument;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.ReadersChange;
import dev.freshet.schemas.avro.TextLayout;
import dev.freshet.schemas.avro.Visibility;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes one document's chunks and heads, in an order that is safe after every single record.
 *
 * <p>New text is never readable under old readers, because a chunk carries the readers of its own time, and an older
 * head does not cover it. Old text is never readable under new, wider ones, because while any is about, a head that
 * changes the readers is {@link Visibility#NARROWED}.
 */
final class DocumentWriter {
    private final DocumentKey key;
    private final EmittedChunks emitted;
    private final EmittedDocument.Builder state;
    private final long now;
    private final long acceptedAt;

    /** Reads the document's state. It is of use only until something else writes the document. */
    DocumentWriter(DocumentKey key, EmittedChunks emitted, long now, long acceptedAt) {
        this.key = key;
        this.emitted = emitted;
        this.state = emitted.stateOf(key);
        this.now = now;
        this.acceptedAt = acceptedAt;
    }

    /** What a document's record changes. */
    record News(boolean text, boolean readers, boolean attributes) {}

    int chunks() {
        return state.getChunks();
    }

    long version() {
        return state.getVersion();
    }

    /** Takes note of a document's record, and writes nothing. A repair's record does not undo later readers. */
    News accept(Document document, boolean repair) {
        boolean keepsReaders = repair && state.getReadersChanged();
        DocumentInfo info = keepsReaders ? withCurrentReaders(document.getInfo()) : document.getInfo();
        String content = ChunkPlanner.contentChecksum(document);
        String attributes = Hashes.of(Codec.HEAD.canonicalBytes(DocumentHead.newBuilder()
                .setDocument("")
                .setVersion(0)
                .setAccessList("")
                .setInfo(Chunks.withReaders(info, ""))
                .build()));
        News news = new News(
                repair || !content.equals(state.getContent()),
                !info.getAccessList().equals(state.getAccessList()) || (!keepsReaders && state.getNarrowedTo() != null),
                !attributes.equals(state.getAttributes()));
        state.setContent(content).setAttributes(attributes).setAccessList(info.getAccessList());
        if (!keepsReaders) {
            state.setReadersChanged(false).setNarrowedTo(null);
        }
        if (news.text()) {
            state.setOutdated(state.getChunks() > 0);
        }
        // Chunks that a repair writes must stay within the reach of a head that narrows them.
        if ((news.text() || news.readers() || news.attributes()) && state.getNarrowedTo() == null) {
            nextVersion();
        }
        return news;
    }

    /** Puts new readers and attributes into effect, whatever text is still to be written. */
    void writeHead(Document document, News news) {
        if ((news.readers() || news.attributes()) && state.getChunks() > 0 && state.getNarrowedTo() == null) {
            state.setVisibility(visibility(news.readers()));
            emitHead(document.getInfo(), document.getPriority());
        }
        save();
    }

    /** @param deferred whether its chunks are still being written */
    void changeReaders(ReadersChange change, boolean deferred) {
        nextVersion();
        // Of work that release 0.1.0 began, it is not known whether it replaces an older text.
        state.setOutdated(state.getOutdated() || (deferred && state.getContent().isEmpty()));
        state.setReadersChanged(true).setVisibility(visibility(true));
        if (change.getTextFollows()) {
            state.setNarrowedTo(change.getAccessList());
            state.setVisibility(isHidden() ? Visibility.DELETED : Visibility.NARROWED);
        } else {
            state.setNarrowedTo(null).setAccessList(change.getAccessList());
        }
        emitReadersHead(change.getAccessList(), state.getVersion(), state.getVisibility());
        save();
    }

    /** Takes a document out of search at once, ahead of its many tombstones. */
    void hide() {
        nextVersion();
        state.setContent("").setNarrowedTo(null).setOutdated(true).setVisibility(Visibility.DELETED);
        emitReadersHead("", state.getVersion(), Visibility.DELETED);
        save();
    }

    ChunkDiff diffTo(List<Planned> plan) {
        return ChunkDiff.between(emitted.chunksOf(key), plan);
    }

    /** Takes up to {@code limit} changes off the diff and writes them. */
    void writeChunks(ChunkDiff diff, int limit, @Nullable DocumentInfo info, Priority priority) {
        if (state.getVersion() == 0) {
            nextVersion();
        }
        DocumentInfo current = info == null ? null : withCurrentReaders(info);
        for (int written = 0; written < limit && !diff.changes().isEmpty(); written++) {
            ChunkDiff.Change change = diff.changes().removeFirst();
            Planned planned = change.planned();
            if (planned == null) {
                emitted.delete(change.key(), acceptedAt);
            } else {
                Chunk chunk = Chunks.stamp(planned.chunk(), requireNonNull(current), priority, state.getVersion());
                emitted.emit(change.key(), chunk, planned.checksum(), acceptedAt);
                state.setChunks(state.getChunks() + 1);
            }
        }
    }

    /**
     * Ends a change once all its chunks are written. A head is needed only if some chunk does not say all itself.
     *
     * @param sinceVersion the version with which the first of them was written
     */
    void finish(List<Planned> plan, ChunkDiff diff, long sinceVersion, @Nullable DocumentInfo info, Priority priority) {
        String narrowedTo = state.getNarrowedTo();
        boolean needsHead = !plan.isEmpty() && (diff.keepsChunks() || sinceVersion != state.getVersion());
        state.setChunks(plan.size())
                .setOutdated(false)
                .setVisibility(Visibility.CURRENT)
                .setLayout(null);
        if (needsHead) {
            nextVersion();
        }
        long narrowing = state.getVersion() + 1;
        boolean staysNarrowed = narrowedTo != null && !plan.isEmpty();
        if (narrowedTo != null && staysNarrowed) {
            emitReadersHead(narrowedTo, narrowing, Visibility.NARROWED);
        }
        if (needsHead) {
            Chunk any = plan.get(0).chunk();
            state.setLayout(
                    new TextLayout(state.getVersion(), any.getRevision(), any.getDocumentLength(), diff.shifts()));
            emitHead(requireNonNull(info), priority);
        } else {
            emitted.delete(ChunkKey.ofHead(key.hash()).toString(), acceptedAt);
        }
        if (staysNarrowed) {
            state.setVersion(narrowing).setVisibility(Visibility.NARROWED);
        } else {
            emitted.delete(ChunkKey.ofReadersHead(key.hash()).toString(), acceptedAt);
        }
        emitted.save(key, plan.isEmpty() ? null : state.build());
    }

    void save() {
        emitted.save(key, state.build());
    }

    private Visibility visibility(boolean newReaders) {
        if (isHidden()) {
            return Visibility.DELETED;
        }
        return state.getOutdated() && (newReaders || state.getVisibility() == Visibility.NARROWED)
                ? Visibility.NARROWED
                : Visibility.CURRENT;
    }

    /** A deleted document that comes back stays hidden until the last of its deleted text has gone. */
    private boolean isHidden() {
        return state.getVisibility() == Visibility.DELETED;
    }

    private DocumentInfo withCurrentReaders(DocumentInfo info) {
        return state.getAccessList().isEmpty() ? info : Chunks.withReaders(info, state.getAccessList());
    }

    /** By the clock, so that it goes on rising when a deleted document's state is gone. */
    private void nextVersion() {
        state.setVersion(Math.max(state.getVersion() + 1, now));
    }

    private void emitHead(DocumentInfo info, Priority priority) {
        DocumentInfo current = withCurrentReaders(info);
        emitted.emit(
                ChunkKey.ofHead(key.hash()),
                new DocumentHead(
                        key.toString(),
                        state.getVersion(),
                        current.getAccessList(),
                        state.getVisibility(),
                        current,
                        state.getLayout(),
                        priority),
                acceptedAt);
    }

    private void emitReadersHead(String accessList, long version, Visibility visibility) {
        emitted.emit(
                ChunkKey.ofReadersHead(key.hash()),
                new DocumentHead(key.toString(), version, accessList, visibility, null, null, Priority.LIVE),
                acceptedAt);
    }
}
