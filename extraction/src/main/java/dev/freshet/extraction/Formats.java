package dev.freshet.extraction;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoded;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.EpubReader;
import dev.freshet.extraction.archive.ZipReader;
import dev.freshet.extraction.mail.MimeReader;
import dev.freshet.extraction.notebook.NotebookReader;
import dev.freshet.extraction.office.OfficeReader;
import dev.freshet.extraction.parts.Allowance;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.extraction.pdf.PdfReader;
import dev.freshet.extraction.rtf.RtfReader;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a file of any format in the process that calls it, and turns every way of failing into a cause. */
final class Formats {
    private static final int MAX_DEPTH = 3;

    private final @Nullable Charset encoding;
    private final Ocr ocr;

    Formats(@Nullable Charset encoding, Ocr ocr) {
        this.encoding = encoding;
        this.ocr = ocr;
    }

    Content read(FileName name, byte[] bytes) throws UnreadableException {
        return read(name, bytes, new Allowance(bytes.length), 0);
    }

    /** @param depth how many files it is within */
    private Content read(FileName name, byte[] bytes, Allowance allowance, int depth) throws UnreadableException {
        if (depth > MAX_DEPTH) {
            throw UnreadableException.unusable("The file is nested too deeply");
        }
        if (bytes.length == 0) {
            throw UnreadableException.unusable("The file is empty");
        }
        try {
            Parts parts = new Parts(readerAt(depth + 1, allowance), allowance);
            Content content = parts.report(parse(name, bytes, parts));
            Markdown.checkSize(Limits.utf8Length(content.text()));
            if (content.text().isBlank() && (content.title().isEmpty() || content.firstLine() == null)) {
                throw parts.refusal().orElseGet(() -> UnreadableException.unusable("The file has no text"));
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

    private Content parse(FileName name, byte[] bytes, Parts parts) throws IOException {
        return switch (Container.of(name, bytes)) {
            case TEXT -> text(name, bytes, parts);
            case PDF -> PdfReader.read(bytes, ocr, parts);
            case ZIP -> zipped(name, bytes, parts);
            case OLE -> OfficeReader.compound(bytes, parts);
            case RTF -> RtfReader.read(bytes, parts);
            case MAIL -> MimeReader.read(bytes, parts, encoding);
            case UNKNOWN -> throw unknown(name, bytes);
        };
    }

    private Parts.Reader readerAt(int depth, Allowance allowance) {
        return new Parts.Reader() {
            @Override
            public boolean accepts(String name) {
                return FileName.of(name).mayBeDocument();
            }

            @Override
            public Content read(String name, byte[] bytes) throws UnreadableException {
                return Formats.this.read(FileName.of(name), bytes, allowance, depth);
            }
        };
    }

    private static Content zipped(FileName name, byte[] bytes, Parts parts) throws IOException {
        try (Archive archive = new Archive(bytes, parts.allowance())) {
            if (OfficeReader.recognises(archive)) {
                return OfficeReader.zipped(archive, parts);
            } else if (EpubReader.recognises(archive)) {
                return EpubReader.read(archive, parts);
            } else if (name.mayBeArchive()) {
                return ZipReader.read(archive, parts);
            }
            throw UnreadableException.unusable("The file's format is not supported");
        }
    }

    private Content text(FileName name, byte[] bytes, Parts parts) throws UnreadableException {
        if (Decoder.endsUnwritten(bytes) || (name.isBinaryDocument() && Container.isStartOfMark(bytes))) {
            throw incomplete();
        }
        Decoded decoded = Decoder.decode(bytes, null, encoding);
        if (decoded.text().isBlank()) {
            throw UnreadableException.unusable("The file is empty");
        }
        boolean isNotebook = name.extension().equals("ipynb") || NotebookReader.recognises(decoded.text());
        Content content =
                isNotebook ? NotebookReader.read(decoded.text(), parts) : TextFormats.read(name, decoded.text());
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
