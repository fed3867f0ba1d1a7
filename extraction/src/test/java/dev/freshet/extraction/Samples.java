package dev.freshet.extraction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.extraction.pdf.Ocr;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Reads samples in the test's own process, whatever their format. */
public final class Samples {
    private Samples() {}

    public static Content read(String name, String text) {
        return read(name, text.getBytes(UTF_8));
    }

    public static Content read(String name, byte[] bytes) {
        try {
            return new Formats(null, Ocr.NONE).read(FileName.of(name), bytes);
        } catch (UnreadableException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static UnreadableException refusal(String name, byte[] bytes) {
        UnreadableException refusal = catchThrowableOfType(
                UnreadableException.class, () -> new Formats(null, Ocr.NONE).read(FileName.of(name), bytes));
        assertThat(refusal).as("the refusal of " + name).isNotNull();
        return refusal;
    }

    public static byte[] file(String name) throws IOException {
        try (InputStream in = Samples.class.getResourceAsStream("/extract/" + name)) {
            return in.readAllBytes();
        }
    }

    /** @param parts each a text, or bytes */
    public static byte[] zip(Map<String, ?> parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, ?> part : new TreeMap<>(parts).entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(
                        part.getValue() instanceof byte[] raw
                                ? raw
                                : part.getValue().toString().getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    public static Map<String, byte[]> unzip(byte[] bytes) throws IOException {
        Map<String, byte[]> parts = new TreeMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                parts.put(entry.getName(), zip.readAllBytes());
            }
        }
        return parts;
    }

    /** @param kindsAndTargets in pairs. Their ids are r0, r1 and so on. */
    public static String relations(String... kindsAndTargets) {
        return IntStream.range(0, kindsAndTargets.length / 2)
                .mapToObj(i -> "<Relationship Id='r%d' Type='x/%s' Target='%s'/>"
                        .formatted(i, kindsAndTargets[2 * i], kindsAndTargets[2 * i + 1]))
                .collect(Collectors.joining("", "<Relationships>", "</Relationships>"));
    }

    /** Each entry of the outline as its path, and the first line of its text. */
    public static List<String> sections(Content content) {
        return content.outline().stream()
                .map(entry -> String.join(" > ", entry.getPath()) + " @ "
                        + content.text()
                                .substring(entry.getOffset())
                                .strip()
                                .lines()
                                .findFirst()
                                .orElse(""))
                .toList();
    }
}
