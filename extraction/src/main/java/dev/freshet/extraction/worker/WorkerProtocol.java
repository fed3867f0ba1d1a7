package dev.freshet.extraction.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.OutlineEntry;
import dev.freshet.schemas.avro.Syntax;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What crosses the pipes. Both ends are the same build, and nothing is stored, so it has no version. */
final class WorkerProtocol {
    private static final int PROGRESS = 1;
    private static final int CONTENT = 2;
    private static final int REFUSAL = 3;

    static final class Request {
        final String name;
        final byte[] bytes;

        Request(String name, byte[] bytes) {
            this.name = name;
            this.bytes = bytes;
        }
    }

    private interface Reader<T> {
        T read() throws IOException;
    }

    private WorkerProtocol() {}

    static void writeRequest(DataOutputStream out, String name, byte[] bytes) throws IOException {
        writeText(out, name);
        out.writeInt(bytes.length);
        out.write(bytes);
        out.flush();
    }

    static Request readRequest(DataInputStream in) throws IOException {
        return new Request(readText(in), readBytes(in));
    }

    static void writeProgress(DataOutputStream out) throws IOException {
        out.write(PROGRESS);
        out.flush();
    }

    static void writeRefusal(DataOutputStream out, UnreadableException refusal) throws IOException {
        out.write(REFUSAL);
        out.writeBoolean(refusal.keepsLastVersion());
        writeText(out, String.valueOf(refusal.getMessage()));
        out.flush();
    }

    static void writeContent(DataOutputStream out, Content content) throws IOException {
        out.write(CONTENT);
        writeText(out, content.text());
        writeText(out, content.syntax().name());
        writeText(out, content.type());
        writeText(out, content.title());
        writeTexts(out, content.authors());
        writeOptional(out, content.createdAt());
        writeOptional(out, content.updatedAt());
        writeOptional(out, content.firstLine());
        out.writeInt(content.pageOffsets().size());
        for (int offset : content.pageOffsets()) {
            out.writeInt(offset);
        }
        out.writeInt(content.outline().size());
        for (OutlineEntry entry : content.outline()) {
            out.writeInt(entry.getOffset());
            writeTexts(out, entry.getPath());
        }
        writeTexts(out, content.metadata().keySet());
        for (List<String> values : content.metadata().values()) {
            writeTexts(out, values);
        }
        writeTexts(out, content.remarks());
        out.flush();
    }

    /** @throws UnreadableException if that is the answer */
    static Content readAnswer(DataInputStream in, Runnable onProgress) throws IOException {
        int kind = in.readByte();
        for (; kind == PROGRESS; kind = in.readByte()) {
            onProgress.run();
        }
        if (kind == REFUSAL) {
            throw in.readBoolean()
                    ? UnreadableException.damaged(readText(in))
                    : UnreadableException.unusable(readText(in));
        }
        if (kind != CONTENT) {
            throw new IOException("The answer is of no known kind");
        }
        Content content = new Content(readText(in))
                .syntax(Syntax.valueOf(readText(in)))
                .type(readText(in))
                .title(readText(in))
                .authors(readTexts(in))
                .createdAt(readOptional(in).map(Instant::parse).orElse(null))
                .updatedAt(readOptional(in).map(Instant::parse).orElse(null))
                .firstLine(readOptional(in).map(Integer::valueOf).orElse(null))
                .pageOffsets(readList(in, in::readInt))
                .outline(readList(in, () -> new OutlineEntry(in.readInt(), readTexts(in))));
        for (String key : readTexts(in)) {
            content.metadata(key, readTexts(in));
        }
        readTexts(in).forEach(content::remark);
        return content;
    }

    private static void writeOptional(DataOutputStream out, @Nullable Object value) throws IOException {
        writeText(out, Objects.toString(value, ""));
    }

    private static Optional<String> readOptional(DataInputStream in) throws IOException {
        return Optional.of(readText(in)).filter(text -> !text.isEmpty());
    }

    private static void writeTexts(DataOutputStream out, Collection<String> texts) throws IOException {
        out.writeInt(texts.size());
        for (String text : texts) {
            writeText(out, text);
        }
    }

    private static List<String> readTexts(DataInputStream in) throws IOException {
        return readList(in, () -> readText(in));
    }

    private static <T> List<T> readList(DataInputStream in, Reader<T> element) throws IOException {
        List<T> list = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            list.add(element.read());
        }
        return list;
    }

    /** Half a surrogate pair becomes one question mark, so offsets into the text still hold. */
    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(readBytes(in), UTF_8);
    }

    private static byte[] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > Limits.FILE_BYTES) {
            throw new IOException("A field's length is out of bounds");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }
}
