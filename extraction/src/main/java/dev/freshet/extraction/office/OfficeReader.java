package dev.freshet.extraction.office;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.mail.OutlookReader;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Times;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.OldFileFormatException;
import org.apache.poi.POIDocument;
import org.apache.poi.hpsf.SummaryInformation;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.jspecify.annotations.Nullable;

/** Picks the reader for an office file by the parts that it has. */
public final class OfficeReader {
    private static final Pattern NO_TITLE =
            Pattern.compile("(?i)|untitled.*|powerpoint presentation|word document|slide 1");

    private OfficeReader() {}

    /** Also true of other formats that are packed the same way. */
    public static boolean recognises(Archive archive) {
        return isOpenDocument(archive) || archive.has("_rels/.rels") || archive.has("[Content_Types].xml");
    }

    public static Content zipped(Archive archive, Parts parts) throws IOException {
        Content content = isOpenDocument(archive) ? OpenDocumentReader.read(archive, parts) : officeXml(archive, parts);
        if (content.text().isBlank() && (archive.hasAnyIn("media") || archive.hasAnyIn("Pictures"))) {
            parts.unread(Parts.PICTURES);
        }
        return content;
    }

    private static boolean isOpenDocument(Archive archive) {
        return archive.has("content.xml") && archive.has("META-INF/manifest.xml");
    }

    private static Content officeXml(Archive archive, Parts parts) throws IOException {
        String main = archive.related("", "officeDocument");
        Content content = switch (main.substring(0, main.indexOf('/') + 1)) {
            case "word/" -> DocxReader.read(archive, main, parts);
            case "xl/" ->
                main.endsWith(".bin") ? XlsbReader.read(archive, main, parts) : XlsxReader.read(archive, main, parts);
            case "ppt/" -> PptxReader.read(archive, main, parts);
            default -> throw unsupported();
        };
        Xml properties = archive.tree(archive.related("", "core-properties"));
        return describe(
                content,
                properties.at("title").text(),
                properties.at("creator").text(),
                timeOf(properties.at("created")));
    }

    public static Content compound(byte[] bytes, Parts parts) throws IOException {
        try (POIFSFileSystem file = new POIFSFileSystem(new ByteArrayInputStream(bytes))) {
            DirectoryNode root = file.getRoot();
            if (root.hasEntryCaseInsensitive("EncryptedPackage")) {
                throw encrypted();
            } else if (root.hasEntryCaseInsensitive("WordDocument")) {
                return DocReader.read(root, parts);
            } else if (root.hasEntryCaseInsensitive("Workbook") || root.hasEntryCaseInsensitive("Book")) {
                return XlsReader.read(root, parts);
            } else if (root.hasEntryCaseInsensitive("PowerPoint Document")) {
                return PptReader.read(root, parts);
            } else if (root.getEntryNames().stream().anyMatch(name -> name.startsWith("__substg1.0_"))) {
                return OutlookReader.read(root, parts);
            }
            throw unsupported();
        } catch (EncryptedDocumentException e) {
            throw encrypted();
        } catch (OldFileFormatException e) {
            throw UnreadableException.unusable("The file's format, from before Office 97, is not supported");
        }
    }

    /** A title that the text itself gives wins, because the one in the properties is often a template's. */
    static Content describe(
            Content content, @Nullable String title, @Nullable String author, @Nullable Instant created) {
        String named = Inline.oneLine(requireNonNullElse(title, ""));
        String by = Inline.oneLine(requireNonNullElse(author, ""));
        if (content.title().isEmpty() && !NO_TITLE.matcher(named).matches()) {
            content.title(named);
        }
        return content.authors(by.isEmpty() ? List.of() : List.of(by)).createdAt(created);
    }

    static Content describe(Content content, POIDocument document) {
        SummaryInformation summary = document.getSummaryInformation();
        if (summary == null) {
            return content;
        }
        Instant created = Optional.ofNullable(summary.getCreateDateTime())
                .map(Date::toInstant)
                .filter(Instant.EPOCH::isBefore)
                .orElse(null);
        return describe(content, summary.getTitle(), summary.getAuthor(), created);
    }

    static @Nullable Instant timeOf(Xml element) {
        try {
            return Times.parse("created", element.text().strip());
        } catch (InvalidInputException absent) {
            return null;
        }
    }

    static UnreadableException encrypted() {
        return UnreadableException.unusable("The file is encrypted");
    }

    static UnreadableException unsupported() {
        return UnreadableException.unusable("The file's format is not supported");
    }
}
