package dev.freshet.app.maintenance;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.kafka.table.Catalogs;
import dev.freshet.models.Embedders;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Keeps, in the catalog, the size of each lineage's vectors and the size that its provider gives now. A provider can
 * put another model behind the same name, and then the stored vectors are of no use to a rebuild.
 */
public record VectorSizes(Catalogs catalogs) {
    /** False for a model in this process, and for one that is asked for a size. */
    public static boolean canChange(EmbeddingSpec spec) {
        return spec.getDimensions() == null
                && Set.of(Embedders.OPENAI, Embedders.BEDROCK).contains(spec.getProvider());
    }

    public static boolean haveChanged(Generation generation) {
        Integer stored = generation.getVectorSize();
        Integer given = generation.getProviderSize();
        return stored != null && given != null && !stored.equals(given);
    }

    public static String describeChange(Generation generation) {
        return "The provider now gives %d dimensions for '%s', but generation %d holds vectors of %d. To embed everything again, run: freshet rebuild"
                .formatted(
                        generation.getProviderSize(),
                        generation.getEmbedding().getModel(),
                        generation.getId(),
                        generation.getVectorSize());
    }

    public boolean isKnown(int lineage) {
        return of(lineage).anyMatch(generation -> generation.getVectorSize() != null);
    }

    void recordStored(int lineage, int size) {
        update(
                lineage,
                generation -> Generation.newBuilder(generation)
                        .setVectorSize(requireNonNullElse(generation.getVectorSize(), size))
                        .build());
    }

    /** Gives the reason why vectors of that size are of no use to the lineage, if they are not. */
    public Optional<String> recordGiven(int lineage, int size) {
        update(
                lineage,
                generation -> Generation.newBuilder(generation)
                        .setProviderSize(size)
                        .setVectorsUnconfirmed(
                                generation.getVectorsUnconfirmed() && !Objects.equals(generation.getVectorSize(), size))
                        .build());
        return of(lineage).filter(VectorSizes::haveChanged).findAny().map(VectorSizes::describeChange);
    }

    /** Asks Kafka only if something would change, since every embedding call comes here. */
    private void update(int lineage, UnaryOperator<Generation> change) {
        if (of(lineage).anyMatch(generation -> !change.apply(generation).equals(generation))) {
            catalogs.update(catalog -> Catalog.newBuilder(catalog)
                    .setGenerations(catalog.getGenerations().stream()
                            .map(generation ->
                                    generation.getLineage() == lineage ? change.apply(generation) : generation)
                            .toList())
                    .build());
        }
    }

    private Stream<Generation> of(int lineage) {
        return catalogs.current().getGenerations().stream().filter(generation -> generation.getLineage() == lineage);
    }
}
