package dev.freshet.connectors.git;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The {@code git} source. */
public final class GitSourceType implements SourceType {
    @Override
    public String name() {
        return "git";
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        Address address = Address.read(settings, context.cacheFolder());
        GitContents contents = new GitContents(settings, context.extractor());
        GitRepository.Naming naming =
                new GitRepository.Naming("", address.name(), address.links().overriddenBy(settings));
        Readers readers = context.fixedReaders().orElse(Readers.everyone());
        return new Configured(
                address.location(),
                () -> new GitSource(new GitRepository(address.opener().get(), naming, contents), readers));
    }

    private record GitSource(GitRepository repository, Readers readers) implements Source {
        @Override
        public void scan(Scan scan) throws IOException {
            repository.scan(scan, readers);
            scan.listedEverything();
        }

        @Override
        public Optional<Item> fetch(String id) throws IOException {
            return repository.fetch(id, readers);
        }

        @Override
        public List<Check> check() throws IOException {
            return repository.check();
        }

        /** A scan fails unless it finds a branch, and a commit's tree is proof of what the branch holds. */
        @Override
        public boolean isTrulyEmpty() {
            return true;
        }

        @Override
        public void close() {
            repository.close();
        }
    }
}
