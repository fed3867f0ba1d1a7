package dev.freshet.extraction.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.extraction.parts.Allowance;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The parts of a zipped document, read in memory. */
public final class Archive implements AutoCloseable {
    /** Stored, Deflate, Deflate64 and bzip2. */
    private static final Set<Integer> READABLE_METHODS = Set.of(0, 8, 9, 12);

    public interface Visitor {
        void accept(Xml element) throws IOException;
    }

    /** @param kind the last word of its type, which is the same in strict and transitional files */
    public record Relation(String id, String kind, String part) {}

    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> entries = new HashMap<>();
    private final Allowance allowance;

    public Archive(byte[] bytes, Allowance allowance) throws IOException {
        this.allowance = allowance;
        zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get();
        Collections.list(zip.getEntries()).forEach(entry -> entries.put(keyOf(entry.getName()), entry));
    }

    public boolean has(String part) {
        return entries.containsKey(keyOf(part));
    }

    /** A whole part. One that is absent is an element with nothing in it. */
    public Xml tree(String part) throws IOException {
        List<Xml> root = new ArrayList<>();
        if (has(part)) {
            scan(part, name -> true, root::add);
        }
        return root.isEmpty() ? Xml.NONE : root.get(0);
    }

    /** See {@link XmlScanner#scan}. */
    public void scan(String part, Predicate<String> whole, Visitor visitor) throws IOException {
        try (InputStream in = open(part)) {
            XmlScanner.scan(in, whole, visitor);
        }
    }

    public byte[] bytes(String part) throws IOException {
        try (InputStream in = open(part)) {
            byte[] bytes = in.readNBytes(Limits.FILE_BYTES + 1);
            if (bytes.length > Limits.FILE_BYTES) {
                throw InnerFiles.tooLarge();
            }
            return bytes;
        }
    }

    public InputStream open(String part) throws IOException {
        return open(require(part));
    }

    public boolean hasAnyIn(String folder) {
        return entries.keySet().stream().anyMatch(name -> name.contains(keyOf(folder) + "/"));
    }

    public ZipArchiveEntry require(String part) throws UnreadableException {
        ZipArchiveEntry entry = entries.get(keyOf(part));
        if (entry == null) {
            throw UnreadableException.damaged("The file is damaged: one of its parts is missing");
        }
        return entry;
    }

    List<ZipArchiveEntry> entries() {
        return Collections.list(zip.getEntries());
    }

    InputStream open(ZipArchiveEntry entry) throws IOException {
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw UnreadableException.unusable("The file is encrypted");
        }
        if (!READABLE_METHODS.contains(entry.getMethod())) {
            throw UnreadableException.unusable("The file is compressed in a way that is not supported");
        }
        return allowance.counted(zip.getInputStream(entry));
    }

    /** What a part of an Office file refers to within the file. The empty name stands for the file itself. */
    public List<Relation> relations(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        return tree(folder + "_rels/" + part.substring(folder.length()) + ".rels").all("Relationship").stream()
                .filter(relation -> !relation.attribute("TargetMode").equals("External"))
                .map(relation -> new Relation(
                        relation.attribute("Id"),
                        relation.attribute("Type")
                                .substring(relation.attribute("Type").lastIndexOf('/') + 1),
                        resolve(part, relation.attribute("Target"))))
                .toList();
    }

    /** The name of the part of that kind, or one that no part has. */
    public String related(String part, String kind) throws IOException {
        return relations(part).stream()
                .filter(relation -> relation.kind().equals(kind))
                .map(Relation::part)
                .findFirst()
                .orElse("");
    }

    public Map<String, String> partsById(String part) throws IOException {
        return relations(part).stream()
                .collect(Collectors.toMap(Relation::id, Relation::part, (first, second) -> first));
    }

    /** The part that an address within another part leads to. */
    public static String resolve(String part, String target) {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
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

    /** An address spells a space as %20, and the name in the archive may or may not. */
    private static String keyOf(String part) {
        String name = part.replace('\\', '/');
        try {
            return URLDecoder.decode(name.replace("+", "%2B"), UTF_8).toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException notEncoded) {
            return name.toLowerCase(Locale.ROOT);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
