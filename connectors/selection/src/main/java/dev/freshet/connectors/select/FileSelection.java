package dev.freshet.connectors.select;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The settings that choose among files. A path starts at the tree's root, and has slashes. Thread-safe. */
public final class FileSelection {
    public static final String LINK = "A symbolic link, which is never followed";

    private static final String BINARY = "A binary file, or a format that is not read (skip-binaries)";
    private static final String PRIVATE_KEY = "It holds a private key (skip-secrets)";
    private static final Globs VERSION_CONTROL = Globs.of(".git .hg/ .svn/");
    private static final Globs LOCK_FILES = Globs.of(
            "*.{lock,lockb,lockfile} package-lock.json npm-shrinkwrap.json pnpm-lock.yaml",
            "packages.lock.json go.sum go.work.sum .terraform.lock.hcl Package.resolved");
    private static final Globs WORKING_FILES = Globs.of(
            "~$* .~lock.*# .*.sw[a-p] *~ .#* \\#*# *.{bak,orig,rej,tmp,crdownload,part}",
            ".DS_Store ._* Thumbs.db desktop.ini");
    /** ELF, Mach-O and Java classes: programs mostly have no extension to tell them by. */
    private static final Set<Integer> PROGRAM_MARKS = Set.of(0x7F454C46, 0xCFFAEDFE, 0xCEFAEDFE, 0xCAFEBABE);

    private final Extractor extractor;
    private final Globs include;
    private final Globs exclude;
    private final boolean gitignore;
    private final boolean skipBinaries;
    private final boolean skipClutter;
    private final boolean skipSecrets;

    public FileSelection(Section settings, Extractor extractor) {
        this.extractor = extractor;
        include = globs(settings, "include");
        exclude = globs(settings, "exclude");
        gitignore = settings.flag("gitignore").orElse(true);
        skipBinaries = settings.flag("skip-binaries").orElse(true);
        skipClutter = settings.flag("skip-clutter").orElse(true);
        skipSecrets = settings.flag("skip-secrets").orElse(true);
        if (settings.keys().contains("include") && include.patterns().stream().allMatch(glob -> glob.startsWith("!"))) {
            // Taking it as absent would index everything, perhaps because of an empty variable.
            throw settings.invalid("include", "names no file; leave it out to take every file");
        }
    }

    private static Globs globs(Section settings, String key) {
        try {
            return new Globs(settings.list(key).orElse(List.of()));
        } catch (IllegalArgumentException e) {
            throw settings.invalid(key, String.valueOf(e.getMessage()));
        }
    }

    /** Applies the selection to a tree. Each of its .gitignore files is read once, so take a new one for each walk. */
    public Selector in(Selector.IgnoreFiles ignoreFiles) {
        return new Selector(this, gitignore ? ignoreFiles : path -> new byte[0]);
    }

    /** Whether a change to this file may change which others are chosen. */
    public boolean dependsOn(String path) {
        return gitignore && ("/" + path).endsWith("/" + Selector.GITIGNORE);
    }

    /** Whether {@code include} and {@code exclude} let a file through, whatever the other settings say. */
    public boolean globsAdmit(String file) {
        for (int end = file.indexOf('/'); end > 0; end = file.indexOf('/', end + 1)) {
            if (exclude.matches(file.substring(0, end), true)) {
                return false;
            }
        }
        return !exclude.matches(file, false) && isIncluded(file, false);
    }

    /** Changes whenever {@link #globsAdmit} might. */
    public String globsVersion() {
        return Hashes.ofParts(include.patterns()) + Hashes.ofParts(exclude.patterns());
    }

    Optional<String> reasonToSkip(String path, boolean folder) {
        if (VERSION_CONTROL.matches(path, folder)) {
            return Optional.of("Version control's own data");
        }
        if (exclude.matches(path, folder)) {
            return Optional.of("It matches 'exclude'");
        }
        if (!isIncluded(path, folder)) {
            return Optional.of("It does not match 'include'");
        }
        if (skipSecrets && Secrets.isNamedLikeOne(path, folder)) {
            return Optional.of("Its name suggests a secret (skip-secrets)");
        }
        return folder ? Optional.empty() : reasonToSkipFile(path);
    }

    private Optional<String> reasonToSkipFile(String path) {
        if (skipClutter && LOCK_FILES.matches(path, false)) {
            return Optional.of("A lock file (skip-clutter)");
        }
        if (skipClutter && WORKING_FILES.matches(path, false)) {
            return Optional.of("A program's temporary or backup file (skip-clutter)");
        }
        return skipBinaries && !extractor.accepts(path) ? Optional.of(BINARY) : Optional.empty();
    }

    private boolean isIncluded(String path, boolean folder) {
        return include.isEmpty() || (folder ? include.mayCoverIn(path) : include.covers(path));
    }

    /** Extracts a chosen file, unless its bytes show that it is to be left out after all. */
    public Content extract(String path, byte[] bytes) throws IOException {
        if (skipBinaries
                && bytes.length >= Integer.BYTES
                && PROGRAM_MARKS.contains(ByteBuffer.wrap(bytes).getInt())) {
            throw UnreadableException.skipped(BINARY);
        }
        if (skipSecrets && Secrets.holdsPrivateKey(bytes)) {
            throw UnreadableException.skipped(PRIVATE_KEY);
        }
        Content content = extractor.extract(path, bytes);
        // In a compressed format, only the text shows it.
        if (skipSecrets && Secrets.holdsPrivateKey(content.text())) {
            throw UnreadableException.skipped(PRIVATE_KEY);
        }
        if (skipSecrets && content.type().equals("archive") && Secrets.holdsSecretFile(content.text())) {
            throw UnreadableException.skipped("It holds a file whose name suggests a secret (skip-secrets)");
        }
        return content;
    }

    /** Changes whenever {@link #extract} might give something else for the same bytes. */
    public String extractVersion() {
        return extractor.version() + " " + skipBinaries + " " + skipSecrets;
    }
}
