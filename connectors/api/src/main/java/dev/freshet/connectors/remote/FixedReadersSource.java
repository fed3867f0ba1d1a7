package dev.freshet.connectors.remote;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.schemas.Readers;
import java.util.Set;

/** A source for a service that does not say who may read what, so that the {@code readers} setting must. */
public abstract class FixedReadersSource extends MirroringSource {
    protected final Readers readers;

    protected FixedReadersSource(SourceContext context) {
        super(context);
        this.readers = context.fixedReaders().orElse(Readers.nobody());
    }

    /** For the type's {@code configure}. */
    public static void requireReaders(Section settings, SourceContext context, String service) {
        if (context.fixedReaders().isEmpty()) {
            throw settings.invalid(
                    "readers",
                    "is required, since " + service
                            + " does not say who may read what; write [everyone], or some readers");
        }
    }

    @Override
    protected final Members members() {
        return new Members() {
            @Override
            protected Set<String> read(String kind, String id) throws RefusedException {
                throw new RefusedException("The service shows no groups");
            }
        };
    }
}
