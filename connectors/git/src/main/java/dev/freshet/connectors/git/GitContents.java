package dev.freshet.connectors.git;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.select.FileSelection;

/** What to take from a repository: the settings for branches, files and commits. Repositories may share one. */
public final class GitContents {
    private final Branches branches;
    private final FileSelection selection;
    private final int maxCommits;
    private final Extractor extractor;

    public GitContents(Section settings, Extractor extractor) {
        this.branches = Branches.read(settings);
        this.selection = new FileSelection(settings, extractor);
        this.maxCommits = settings.integer("max-commits", 0, 1_000_000).orElse(1000);
        this.extractor = extractor;
    }

    Branches branches() {
        return branches;
    }

    FileSelection selection() {
        return selection;
    }

    int maxCommits() {
        return maxCommits;
    }

    boolean isSlow(GitItemId.File file) {
        return extractor.isSlow(file.path(), file.size());
    }
}
