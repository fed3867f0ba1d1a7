package dev.freshet.extraction.office;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.TooLargeException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The parts of a zipped document, read in memory. */
final class Archive implements AutoCloseable {
    /** Real sheets shrink to a fiftieth or so. Padding shrinks to a thousandth. */
    private static final int MAX_RATIO = 300;

    private static final long ALWAYS_ALLOWED_BYTES = 16 << 20;
    private static final long MAX_BYTES = 2L << 30;

    /** @param kind the last word of its type, which is the same in strict and transitional files */
    record Relation(String id, String kind, String part) {}

    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> entries = new HashMap<>();
    /** Counted as parts are read, because an archive can lie about their sizes. */
    private long allowance;

    Archive(byte[] bytes) throws IOException {
        zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get();
        Collections.list(zip.getEntries()).forEach(entry -> entries.put(keyOf(entry.getName()), entry));
        allowance = Math.min(MAX_BYTES, ALWAYS_ALLOWED_BYTES + (long) MAX_RATIO * bytes.length);
    }

    boolean has(String part) {
        return entries.containsKey(keyOf(part));
    }

    /** A whole part. One that is absent is an element with nothing in it. */
    Xml tree(String part) throws IOException {
        List<Xml> root = new ArrayList<>();
        if (has(part)) {
            scan(part, name -> true, root::add);
        }
        return root.isEmpty() ? Xml.NONE : root.get(0);
    }

    /** See {@link XmlScanner#scan}. */
    void scan(String part, Predicate<String> whole, Consumer<Xml> visitor) throws IOException {
        ZipArchiveEntry entry = entries.get(keyOf(part));
        if (entry == null) {
            throw UnreadableException.damaged("The file is damaged: one of its parts is missing");
        }
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw OfficeReader.encrypted();
        }
        try (InputStream in = new Counted(zip.getInputStream(entry))) {
            XmlScanner.scan(in, whole, visitor);
        }
    }

    /** What a part of an Office file refers to within the file. The empty name stands for the file itself. */
    List<Relation> relations(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        return tree(folder + "_rels/" + part.substring(folder.length()) + ".rels").all("Relationship").stream()
                .filter(relation -> !relation.attribute("TargetMode").equals("External"))
                .map(relation -> new Relation(
                        relation.attribute("Id"),
                        relation.attribute("Type")
                                .substring(relation.attribute("Type").lastIndexOf('/') + 1),
                        resolve(folder, relation.attribute("Target"))))
                .toList();
    }

    /** The name of the part of that kind, or one that no part has. */
    String related(String part, String kind) throws IOException {
        return relations(part).stream()
                .filter(relation -> relation.kind().equals(kind))
                .map(Relation::part)
                .findFirst()
                .orElse("");
    }

    Map<String, String> partsById(String part) throws IOException {
        return relations(part).stream()
                .collect(Collectors.toMap(Relation::id, Relation::part, (first, second) -> first));
    }

    private static String resolve(String folder, String target) {
        Deque<String> path = new ArrayDeque<>();
        for (String step : (target.startsWith("/") ? target : folder + target).split("/", -1)) {
            if (step.equals("..")) {
                path.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                path.add(step);
            }
        }
        return String.join("/", path);
    }

    private static String keyOf(String part) {
        return part.replace('\\', '/').toLowerCase(Locale.ROOT);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            allowance -= Math.max(0, count);
            if (allowance < 0) {
                throw new TooLargeException(
                        "The file unpacks to more than %d times its size, or %d GiB, as a zip bomb does"
                                .formatted(MAX_RATIO, MAX_BYTES >> 30));
            }
            return count;
        }
    }
}
