package dev.freshet.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import dev.freshet.index.Filters;
import dev.freshet.index.Scope;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which module may know which. Maven would let a transitive dependency through. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.freshet");

    @Test
    void shouldLetNoStageKnowAnother() {
        Architectures.LayeredArchitecture modules = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture();
        for (String module : List.of(
                "schemas",
                "backbone",
                "models",
                "index",
                "milvus",
                "connectors",
                "chunker",
                "embedder",
                "query",
                "app")) {
            modules = modules.layer(module).definedBy("dev.freshet." + module + "..");
        }
        modules.whereLayer("schemas")
                .mayNotAccessAnyLayer()
                .whereLayer("backbone")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("models")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("index")
                .mayOnlyAccessLayers("schemas", "backbone")
                .whereLayer("milvus")
                .mayOnlyAccessLayers("schemas", "backbone", "index")
                .whereLayer("connectors")
                .mayOnlyAccessLayers("schemas", "backbone")
                .whereLayer("chunker")
                .mayOnlyAccessLayers("schemas", "backbone", "models")
                .whereLayer("embedder")
                .mayOnlyAccessLayers("schemas", "backbone", "models")
                .whereLayer("query")
                .mayOnlyAccessLayers("schemas", "backbone", "models", "index")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "io.milvus.., dev.freshet.milvus..",
        "org.apache.lucene.index.., dev.freshet.index.lucene..",
        "io.debezium.., dev.freshet.connectors.database..",
        "ai.onnxruntime.., dev.freshet.models..",
        "software.amazon.., dev.freshet.models..",
        "kafka.., dev.freshet.app.broker.."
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
                        "..query.mcp..",
                        "..query.slack..",
                        "..query.browse..",
                        "..query.search..",
                        "..query.answer..")
                .should()
                .accessField(Scope.class, "EVERYTHING")
                .orShould()
                .callMethod(Scope.class, "allOf", String.class)
                .orShould()
                .callMethod(Scope.class, "of", List.class)
                .orShould()
                .callConstructor(Scope.class, List.class, Filters.class)
                .check(PRODUCT);
    }
}
