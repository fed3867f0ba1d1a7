package dev.freshet.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.schemas.TrustedRecord;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which part may know which. Maven would let a transitive dependency through, and knows nothing of packages. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.freshet");

    private static final String API = "schemas config concurrent api";

    /** A module, its packages, and the modules that it may use. */
    private static final String MODULES = """
            schemas    | schemas..          |
            config     | backbone.config    |
            concurrent | concurrent         |
            json       | json               | schemas config
            kafka      | kafka..            | schemas config concurrent
            models     | models..           | schemas
            index      | index..            | schemas concurrent kafka
            milvus     | milvus..           | schemas kafka index
            chunker    | chunker..          | schemas concurrent kafka models
            embedder   | embedder..         | schemas concurrent kafka models
            query      | query..            | schemas config concurrent json kafka models index
            broker     | broker             | config concurrent kafka
            client     | client             | schemas concurrent
            benchmarks | benchmarks..       | API kafka broker runtime extraction chunker embedder models index client
            api        | connectors connectors.http connectors.remote connectors.extract.. | schemas config concurrent
            runtime    | connectors.sync connectors.push connectors.plugin | API json kafka
            extraction | extraction..          | API
            selection  | connectors.select     | API
            feed       | connectors.feed       | API
            atlassian  | connectors.atlassian connectors.jira connectors.confluence | API
            database   | connectors.database   | API
            drive      | connectors.drive      | API feed
            folder     | connectors.folder     | API selection
            git        | connectors.git        | API selection
            github     | connectors.github     | API git
            newrelic   | connectors.newrelic   | API
            notion     | connectors.notion     | API
            sharepoint | connectors.sharepoint | API feed
            web        | connectors.web        | API
            app        | app.. | API json kafka models index milvus chunker embedder query broker client benchmarks runtime extraction
            """;

    /** From the bottom up. A package may use those of its own line and of the lines before it. */
    private static final List<String> QUERY_LAYERS = List.of(
            "query.error query.outbound query.runtime query.text",
            "query.access",
            "query.infer query.search query.browse",
            "query.insights query.answer",
            "query.alerts query.eval query.operations",
            "query.web query.signin query.http query.mcp query.slack",
            "query");

    @Test
    void shouldLetEachModuleKnowOnlyThoseBelowIt() {
        Architectures.LayeredArchitecture modules = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture();
        List<String[]> rows = MODULES.lines()
                .map(line -> line.replace("API", API).split(" *\\| *", -1))
                .toList();
        for (String[] row : rows) {
            modules = modules.layer(row[0]).definedBy(packages(row[1]));
        }
        for (String[] row : rows) {
            modules = row[2].isEmpty()
                    ? modules.whereLayer(row[0]).mayNotAccessAnyLayer()
                    : modules.whereLayer(row[0]).mayOnlyAccessLayers(row[2].split(" ", -1));
        }
        modules.check(PRODUCT);
    }

    @Test
    void shouldPointTheQueryServicesLayersOneWay() {
        classes()
                .that()
                .resideInAPackage("dev.freshet.query..")
                .should()
                .resideInAnyPackage(packages(String.join(" ", QUERY_LAYERS)))
                .check(PRODUCT);
        for (int layer = 1; layer < QUERY_LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(String.join(" ", QUERY_LAYERS.subList(0, layer))))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(QUERY_LAYERS.get(layer)))
                    .check(PRODUCT);
        }
    }

    @Test
    void shouldHaveNoCycleOfPackages() {
        slices().matching("dev.freshet.(**)")
                .should()
                .beFreeOfCycles()
                // The generated records' superclass, which plug-ins link against, so it cannot move beside them.
                .ignoreDependency(resideInAPackage("dev.freshet.schemas.avro"), equivalentTo(TrustedRecord.class))
                .check(PRODUCT);
    }

    @Test
    void shouldKeepSourcesAndKafkaOutOfExtraction() {
        noClasses()
                .that()
                .resideInAPackage("dev.freshet.extraction..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "org.apache.kafka..",
                                "dev.freshet.connectors.http",
                                "dev.freshet.connectors.remote",
                                "dev.freshet.connectors")
                        .and(not(belongToAnyOf(Content.class, Extractor.class, UnreadableException.class))))
                .check(PRODUCT);
    }

    private static String[] packages(String names) {
        return Stream.of(names.split(" ", -1))
                .map(name -> "dev.freshet." + name)
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "io.milvus.., dev.freshet.milvus..",
        "org.apache.lucene.index.., dev.freshet.index.lucene..",
        "io.debezium.., dev.freshet.connectors.database..",
        "ai.onnxruntime.., dev.freshet.models..",
        "software.amazon.., dev.freshet.models..",
        "kafka.., dev.freshet.broker.."
    })
    void shouldKeepALibraryInItsOnePlace(String library, String place) {
        noClasses()
                .that()
                .resideOutsideOfPackage(place)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void shouldKeepSpringOutOfTheSchemas() {
        noClasses()
                .that()
                .resideInAPackage("dev.freshet.schemas..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(PRODUCT);
    }

    @Test
    void shouldLetNoDoorMakeAScopeOfItsOwn() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..query.http..",
                        "..query.web..",
                        "..query.mcp..",
                        "..query.slack..",
                        "..query.browse..",
                        "..query.search..",
                        "..query.answer..")
                .should()
                .accessField(ReadScope.class, "EVERYTHING")
                .orShould()
                .callMethod(ReadScope.class, "allOf", String.class)
                .orShould()
                .callMethod(ReadScope.class, "of", List.class)
                .orShould()
                .callConstructor(ReadScope.class, List.class, Filters.class)
                .check(PRODUCT);
    }
}
