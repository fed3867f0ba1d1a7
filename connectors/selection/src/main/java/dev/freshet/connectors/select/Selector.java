package dev.freshet.connectors.select;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.ignore.IgnoreNode;

/** A {@link FileSelection} together with one tree's .gitignore files. Thread-safe. */
public final class Selector {
    /** What a .gitignore holds beyond this is not read. */
    public static final int IGNORE_FILE_BYTES = 1 << 20;

    static final String GITIGNORE = ".gitignore";

    public interface IgnoreFiles {
        /** The first {@link #IGNORE_FILE_BYTES} of the regular file at a path, or no bytes if there is none. */
        byte[] read(String path) throws IOException;
    }

    private final FileSelection selection;
    private final IgnoreFiles ignoreFiles;
    private final Map<String, IgnoreNode> rulesByFolder = new ConcurrentHashMap<>();

    Selector(FileSelection selection, IgnoreFiles ignoreFiles) {
        this.selection = selection;
        this.ignoreFiles = ignoreFiles;
    }

    /** Why a file or a whole folder is left out. Ask only about what lies in folders that are not. */
    public Optional<String> reasonToSkip(String path, boolean folder) throws IOException {
        Optional<String> reason = selection.reasonToSkip(path, folder);
        return reason.isPresent() ? reason : reasonToIgnore(path, folder);
    }

    /** The nearest .gitignore that speaks of a path decides. */
    private Optional<String> reasonToIgnore(String path, boolean folder) throws IOException {
        int slash = path.length();
        while (slash >= 0) {
            slash = path.lastIndexOf('/', slash - 1);
            String parent = path.substring(0, slash + 1);
            Boolean ignored = rulesOf(parent).checkIgnored(path.substring(slash + 1), folder);
            if (ignored != null) {
                return ignored ? Optional.of("Ignored by " + parent + GITIGNORE) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private IgnoreNode rulesOf(String folder) throws IOException {
        IgnoreNode rules = rulesByFolder.get(folder);
        if (rules == null) {
            rules = new IgnoreNode();
            rules.parse(folder + GITIGNORE, new ByteArrayInputStream(asUtf8(ignoreFiles.read(folder + GITIGNORE))));
            rulesByFolder.put(folder, rules);
        }
        return rules;
    }

    /** Windows PowerShell writes UTF-16, and its author still meant those files to be left out. */
    private static byte[] asUtf8(byte[] bytes) {
        boolean wide = bytes.length >= 2 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "").getBytes(UTF_8);
    }
}
