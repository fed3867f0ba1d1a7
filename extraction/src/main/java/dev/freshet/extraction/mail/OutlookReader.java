package dev.freshet.extraction.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.rtf.RtfReader;
import java.io.IOException;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.poi.hsmf.MAPIMessage;
import org.apache.poi.hsmf.datatypes.AttachmentChunks;
import org.apache.poi.hsmf.datatypes.Chunks;
import org.apache.poi.hsmf.datatypes.StringChunk;
import org.apache.poi.hsmf.exceptions.ChunkNotFoundException;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.jspecify.annotations.Nullable;

/** Reads a message that Outlook saved. */
public final class OutlookReader {
    private OutlookReader() {}

    public static Content read(DirectoryNode root, Parts attachments) throws IOException {
        try (MAPIMessage message = new MAPIMessage(root)) {
            return read(message, attachments);
        } catch (ChunkNotFoundException e) {
            throw new IOException(e);
        }
    }

    private static Content read(MAPIMessage message, Parts attachments) throws IOException, ChunkNotFoundException {
        message.setReturnNullOnMissingChunk(true);
        if (message.has7BitEncodingStrings()) {
            message.guess7BitEncoding();
        }
        Chunks chunks = message.getMainChunks();
        String sender = MessageWriter.person(message.getDisplayFrom(), null);
        MessageWriter letter = new MessageWriter(
                message.getSubject(),
                sender.isEmpty() ? List.of() : List.of(sender),
                Map.of("To", textOf(chunks.getDisplayToChunk()), "Cc", textOf(chunks.getDisplayCCChunk())),
                Optional.ofNullable(message.getMessageDate())
                        .map(Calendar::toInstant)
                        .orElse(null),
                attachments);
        if (chunks.getHtmlBodyChunkBinary() != null) {
            letter.html(Decoder.decode(chunks.getHtmlBodyChunkBinary().getValue(), null, null)
                    .text());
        } else if (chunks.getHtmlBodyChunkString() != null) {
            letter.html(textOf(chunks.getHtmlBodyChunkString()));
        } else if (chunks.getTextBodyChunk() != null) {
            letter.text(textOf(chunks.getTextBodyChunk()));
        } else if (chunks.getRtfBodyChunk() != null) {
            letter.markdown(RtfReader.read(message.getRtfBody().getBytes(ISO_8859_1), attachments)
                    .text());
        }
        for (AttachmentChunks file : message.getAttachmentFiles()) {
            String name = textOf(
                    file.getAttachLongFileName() == null ? file.getAttachFileName() : file.getAttachLongFileName());
            if (file.isEmbeddedMessage()) {
                Content forwarded = read(file.getEmbeddedMessage(), attachments);
                letter.attach(forwarded.title(), forwarded);
            } else if (file.getAttachData() != null) {
                letter.attach(name, file.getAttachData().getValue());
            }
        }
        return letter.finish();
    }

    private static String textOf(@Nullable StringChunk chunk) {
        return chunk == null ? "" : chunk.getValue();
    }
}
