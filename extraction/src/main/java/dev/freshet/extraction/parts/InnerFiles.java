package dev.freshet.extraction.parts;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Syntax;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The files of a message, an archive or a portfolio. One that cannot be read is named, and does not fail the rest. */
public final class InnerFiles {
    public interface Source {
        InputStream open() throws IOException;
    }

    private record Inner(String name, Content content) {}

    private final Parts parts;
    private final List<Inner> files = new ArrayList<>();
    private @Nullable UnreadableException firstFailure;
    private boolean anyRead;
    private long chars;

    public InnerFiles(Parts parts) {
        this.parts = parts;
    }

    /** What is plainly no document, such as a logo, is not opened. */
    public void add(String name, Source source) {
        if (!parts.accepts(name)) {
            return;
        }
        try (InputStream in = source.open()) {
            byte[] bytes = in.readNBytes(Limits.FILE_BYTES + 1);
            if (bytes.length > Limits.FILE_BYTES) {
                throw tooLarge();
            }
            add(name, parts.read(name, bytes));
        } catch (UnreadableException e) {
            fail(name, e);
        } catch (IOException e) {
            fail(name, UnreadableException.damaged("The file is damaged or incomplete"));
        }
    }

    /** For a file that is unpacked by something other than an archive, and so has not been counted yet. */
    public void addPacked(String name, Source source) {
        parts.allowance().expect(1, 0);
        add(name, () -> parts.allowance().counted(source.open()));
    }

    public static UnreadableException tooLarge() {
        return UnreadableException.unusable("The file is over the limit of %d MiB".formatted(Limits.FILE_BYTES >> 20));
    }

    public void add(String name, Content content) {
        chars += content.text().length();
        Markdown.checkSize(chars);
        files.add(new Inner(name, content));
        anyRead = true;
    }

    public void fail(String name, UnreadableException cause) {
        firstFailure = firstFailure == null ? cause : firstFailure;
        parts.unread(name + ": " + cause.getMessage());
        files.add(new Inner(name, new Content("Not read. " + cause.getMessage() + ".")));
    }

    public int count() {
        return files.size();
    }

    public boolean anyRead() {
        return anyRead;
    }

    /** Why the first that failed did. */
    public Optional<UnreadableException> failure() {
        return Optional.ofNullable(firstFailure);
    }

    /** Writes each under a heading of that level, such as "Attachment: plan.docx". */
    public void write(String kind, int level, Markdown out) {
        for (Inner file : files) {
            out.heading(level, kind + ": " + file.name());
            write(file.content(), level, out);
        }
    }

    /** @param levels how far its headings are moved down */
    public static void write(Content content, int levels, Markdown out) {
        if (content.syntax() == Syntax.CODE) {
            out.code("", content.text());
        } else if (content.syntax() == Syntax.PLAIN) {
            out.paragraph(content.text());
        } else {
            out.embed(content.text(), levels);
        }
    }
}
