package dev.freshet.connectors.folder;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.select.FileSelection;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code folder} source. */
public final class FolderSourceType implements SourceType {

    @Override
    public String name() {
        return "folder";
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        Path root = settings.path("path").orElseThrow(() -> settings.missing("path"));
        Optional<URI> baseUrl = settings.url("base-url");
        Folder folder = new Folder(root, context.dataFolder(), new FileSelection(settings, context.extractor()));
        return new Configured(root.toString(), () -> new FolderSource(folder, baseUrl, context));
    }
}
