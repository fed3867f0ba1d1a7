package dev.freshet.query.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Serves the OpenAPI description. It is written by hand, and a test holds it to the routes. */
@RestController
final class ApiDescription {
    @GetMapping({"/openapi.json", "/v1/openapi.json"})
    JsonNode description() throws IOException {
        try (InputStream yaml = requireNonNull(ApiDescription.class.getResourceAsStream("openapi.yaml"))) {
            return YAMLMapper.shared().readTree(yaml);
        }
    }
}
