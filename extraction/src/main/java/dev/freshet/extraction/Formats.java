package dev.freshet.extraction;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoded;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.mail.MimeReader;
import dev.freshet.extraction.office.OfficeReader;
import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.extraction.pdf.PdfReader;
import dev.freshet.extraction.rtf.RtfReader;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a file of any format in the process that calls it, and turns every way of failing into a cause. */
final class Formats {
    private static final int MAX_ATTACHMENT_DEPTH = 3;

    private final @Nullable Charset encoding;
    private final Ocr ocr;
    /** How many messages the file is within. */
    private final int depth;

    Formats(@Nullable Charset encoding, Ocr ocr) {
        this(encoding, ocr, 0);
    }

    private Formats(@Nullable Charset encoding, Ocr ocr, int depth) {
        this.encoding = encoding;
        this.ocr = ocr;
        this.depth = depth;
    }

    Content read(FileName name, byte[] bytes) throws UnreadableException {
        if (bytes.length == 0) {
            throw UnreadableException.unusable("The file is empty");
        }
        try {
            Content content = parse(name, bytes);
            Markdown.checkSize(Limits.utf8Length(content.text()));
            if (content.text().isBlank() && (content.title().isEmpty() || content.firstLine() == null)) {
                throw UnreadableException.unusable("The file has no text");
            }
            return content.title().isBlank() ? content.title(name.base()) : content;
        } catch (UnreadableException e) {
            throw e;
        } catch (TooLargeException e) {
            throw UnreadableException.unusable(String.valueOf(e.getMessage()));
        } catch (StackOverflowError e) {
            throw UnreadableException.unusable("The file is nested too deeply");
        } catch (IOException | RuntimeException e) {
            // A parser's message may quote the file.
            throw UnreadableException.damaged(
                    "The file is damaged or incomplete (" + e.getClass().getSimpleName() + ")");
        }
    }

    private Content parse(FileName name, byte[] bytes) throws IOException {
        return switch (Container.of(name, bytes)) {
            case TEXT -> text(name, bytes);
            case PDF -> PdfReader.read(bytes, ocr);
            case ZIP -> OfficeReader.zipped(bytes);
            case OLE -> OfficeReader.compound(bytes, this::attachment);
            case RTF -> RtfReader.read(bytes);
            case MAIL -> MimeReader.read(bytes, this::attachment, encoding);
            case UNKNOWN -> throw unknown(name, bytes);
        };
    }

    private Optional<Content> attachment(String path, byte[] bytes) throws UnreadableException {
        if (depth == MAX_ATTACHMENT_DEPTH) {
            throw UnreadableException.unusable("The file is nested too deeply");
        }
        FileName name = FileName.of(path);
        return name.mayBeDocument()
                ? Optional.of(new Formats(encoding, ocr, depth + 1).read(name, bytes))
                : Optional.empty();
    }

    private Content text(FileName name, byte[] bytes) throws UnreadableException {
        if (Decoder.endsUnwritten(bytes) || (name.isBinaryDocument() && Container.isStartOfMark(bytes))) {
            throw incomplete();
        }
        Decoded decoded = Decoder.decode(bytes, null, encoding);
        if (decoded.text().isBlank()) {
            throw UnreadableException.unusable("The file is empty");
        }
        Content content = TextFormats.read(name, decoded.text());
        Charset guess = decoded.guess();
        return guess == null
                ? content
                : content.remark(
                        "It declares no encoding, and was read as %s. If that is wrong, set 'extraction.encoding'"
                                .formatted(guess.name()));
    }

    private static UnreadableException unknown(FileName name, byte[] bytes) {
        boolean unwritten = Decoder.endsUnwritten(bytes) && Decoder.isText(withoutZeros(bytes));
        return name.isBinaryDocument() || unwritten
                ? incomplete()
                : UnreadableException.unusable("The file's format is not supported");
    }

    private static byte[] withoutZeros(byte[] bytes) {
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] == 0) {
            end--;
        }
        return Arrays.copyOf(bytes, Math.min(end, 1024));
    }

    private static UnreadableException incomplete() {
        return UnreadableException.damaged("The file is damaged or incomplete");
    }
}
