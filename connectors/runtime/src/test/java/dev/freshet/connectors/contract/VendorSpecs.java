package dev.freshet.connectors.contract;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.SimpleRequest;
import com.atlassian.oai.validator.model.SimpleResponse;
import com.atlassian.oai.validator.report.LevelResolver;
import com.atlassian.oai.validator.report.ValidationReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.node.ObjectNode;

/** Checks requests and a fake's answers against the vendors' own API descriptions, where a property says they are. */
public final class VendorSpecs {
    public static final Optional<Path> FOLDER = Optional.ofNullable(System.getProperty("freshet.test.specs"))
            .filter(path -> !path.isEmpty())
            .map(Path::of);

    private static final Map<String, OpenApiInteractionValidator> VALIDATORS = new ConcurrentHashMap<>();
    private static final Map<String, ObjectNode> DISCOVERIES = new ConcurrentHashMap<>();
    private static final Map<String, Optional<OpenApi31>> NEWER = new ConcurrentHashMap<>();

    /**
     * One vendor's description.
     *
     * @param prefix of the fake's paths, which the description's paths lack
     */
    public record Spec(String file, String prefix) {}

    private VendorSpecs() {}

    static List<String> violations(Spec spec, FakeService.Call call, FakeService.Answer answer) {
        if (FOLDER.isEmpty()) {
            return List.of();
        }
        String path = call.path().substring(spec.prefix().length());
        if (spec.file().endsWith(".discovery.json")) {
            return Discovery.violations(
                    DISCOVERIES.computeIfAbsent(spec.file(), VendorSpecs::read), path, call, answer);
        }
        Optional<OpenApi31> newer = NEWER.computeIfAbsent(
                spec.file(),
                file -> Optional.of(read(file))
                        .filter(description ->
                                description.path("openapi").asString().startsWith("3.1"))
                        .map(OpenApi31::new));
        if (newer.isPresent()) {
            return newer.get().violations(path, call, answer);
        }
        SimpleRequest.Builder request = new SimpleRequest.Builder(call.method(), path);
        call.query().forEach(request::withQueryParam);
        call.headers().forEach(request::withHeader);
        if (!call.body().isEmpty()) {
            request.withBody(call.body());
        }
        OpenApiInteractionValidator validator = VALIDATORS.computeIfAbsent(spec.file(), VendorSpecs::load);
        // The descriptions leave out most failures, and downloads are not JSON.
        ValidationReport report = answer.status() == 200 && answer.isJson()
                ? validator.validate(
                        request.build(),
                        SimpleResponse.Builder.ok()
                                .withContentType("application/json")
                                .withBody(answer.body())
                                .build())
                : validator.validateRequest(request.build());
        return report.getMessages().stream()
                .filter(message -> message.getLevel() == ValidationReport.Level.ERROR)
                .map(message -> call.method() + " " + call.path() + ": " + message.getMessage())
                .toList();
    }

    private static ObjectNode read(String file) {
        return (ObjectNode) FakeService.JSON.readTree(FOLDER.orElseThrow().resolve(file));
    }

    private static OpenApiInteractionValidator load(String file) {
        ObjectNode description = read(file);
        description.remove(List.of("servers", "x-webhooks"));
        // The validator refuses a discriminator that is not a required field. Without it, oneOf still decides.
        description.findParents("discriminator").stream()
                .filter(schema -> schema.has("oneOf"))
                .forEach(schema -> ((ObjectNode) schema).remove("discriminator"));
        return OpenApiInteractionValidator.createForInlineApiSpecification(description.toString())
                .withLevelResolver(LevelResolver.create()
                        .withLevel("validation.request.parameter.query.unexpected", ValidationReport.Level.ERROR)
                        // The validator would otherwise forbid what a description allows, and misjudge every allOf.
                        .withLevel("validation.schema.additionalProperties", ValidationReport.Level.IGNORE)
                        // Each fake checks credentials itself, in forms that the descriptions do not all list.
                        .withLevel("validation.request.security", ValidationReport.Level.IGNORE)
                        .build())
                .build();
    }
}
