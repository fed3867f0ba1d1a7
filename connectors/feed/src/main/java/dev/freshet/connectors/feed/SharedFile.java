package dev.freshet.connectors.feed;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.util.Optional;

/** A file or a page as the service has described it, before its readers and its content are asked for. */
public interface SharedFile {
    String KIND_NOT_READ = "Files of this kind are not read";

    String id();

    Optional<String> reasonToSkip();

    /** As {@link Item#version}. */
    String version();

    /** As {@link Item#slow}. */
    boolean isSlow();

    /** @throws RefusedException if the service will not tell */
    Grants grants() throws IOException;

    Content load() throws IOException;

    /** The file as it is once it has been loaded. Throws if what was loaded should not be published after all. */
    Optional<? extends SharedFile> reread() throws IOException;
}
