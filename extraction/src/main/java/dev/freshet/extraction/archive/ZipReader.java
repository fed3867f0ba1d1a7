package dev.freshet.extraction.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.schemas.Limits;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;

/** Reads a zip's files into one document, each under its path. */
public final class ZipReader {
    /** Hidden files and folders, and what systems and programs leave behind. */
    private static final Pattern CLUTTER =
            Pattern.compile("(?i)(?:^|/)(?:\\.[^./]|__MACOSX/|~\\$|Thumbs\\.db$|desktop\\.ini$)");

    private ZipReader() {}

    public static Content read(Archive archive, Parts parts) throws UnreadableException {
        List<ZipArchiveEntry> all =
                archive.entries().stream().filter(entry -> !entry.isDirectory()).toList();
        parts.allowance().expect(all.size(), 0);
        // By path, so that packing the same files again gives the same text.
        List<ZipArchiveEntry> documents = all.stream()
                .filter(entry -> !entry.isUnixSymlink() && entry.getSize() != 0)
                .filter(entry -> parts.accepts(pathOf(entry))
                        && !CLUTTER.matcher(pathOf(entry)).find())
                .sorted(Comparator.comparing(ZipReader::pathOf))
                .toList();
        parts.allowance().expect(0, (long)
                documents.stream().mapToDouble(ZipArchiveEntry::getSize).sum());
        InnerFiles files = new InnerFiles(parts);
        for (ZipArchiveEntry entry : documents) {
            if (entry.getSize() > Limits.FILE_BYTES) {
                files.fail(pathOf(entry), InnerFiles.tooLarge());
            } else {
                files.add(pathOf(entry), () -> archive.open(entry));
            }
            parts.allowance().check();
        }
        if (!files.anyRead()) {
            throw files.failure().orElseGet(() -> UnreadableException.unusable("The archive holds no documents"));
        }
        Markdown out = new Markdown();
        files.write("File", 1, out);
        return new Content(out.toString()).type("archive");
    }

    /** Windows writes names in the code page of DOS, and does not say so. */
    private static String pathOf(ZipArchiveEntry entry) {
        boolean isUnicode = entry.getNameSource() != ZipArchiveEntry.NameSource.NAME
                || new String(entry.getRawName(), UTF_8).indexOf('\ufffd') < 0;
        return (isUnicode ? entry.getName() : new String(entry.getRawName(), Charset.forName("IBM437")))
                .replace('\\', '/');
    }
}
