package dev.freshet.connectors.git;

import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/**
 * Keeps JGit from the machine's git settings, which could add headers or turn certificate checks off. It also tells
 * JGit how coarse file times may be, which it would otherwise measure by writing files into each repository.
 */
final class OwnConfiguration extends SystemReader.Delegate {
    private static boolean installed;

    private OwnConfiguration() {
        super(SystemReader.getInstance());
    }

    static synchronized void install() {
        if (!installed) {
            SystemReader.setInstance(new OwnConfiguration());
            installed = true;
        }
    }

    @Override
    public FileBasedConfig openUserConfig(Config parent, FS fs) {
        return new Fixed(fs);
    }

    @Override
    public FileBasedConfig openSystemConfig(Config parent, FS fs) {
        return new Fixed(fs);
    }

    @Override
    public FileBasedConfig openJGitConfig(Config parent, FS fs) {
        return new Fixed(fs);
    }

    private static final class Fixed extends FileBasedConfig {
        Fixed(FS fs) {
            super(null, null, fs);
        }

        @Override
        public @Nullable String getString(String section, @Nullable String subsection, String name) {
            return section.equals("filesystem") ? "2 seconds" : null;
        }

        @Override
        public void load() {}

        @Override
        public void save() {}

        @Override
        public boolean isOutdated() {
            return false;
        }
    }
}
