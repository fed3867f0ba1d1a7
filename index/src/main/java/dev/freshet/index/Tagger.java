package dev.freshet.index;

import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.TagRule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.PatternMatchUtils;

/**
 * Gives documents a type and services by rule, on their way into an index. Doing it this late means that new rules
 * need only a replay, which asks no source and embeds nothing.
 */
public record Tagger(List<TagRule> rules) {
    /** The first rule that matches replaces the document's own type. */
    public static final String TYPE = "type";

    /** Every rule that matches adds a value under this metadata key. */
    public static final String SERVICE = "service";

    public static final Tagger NONE = new Tagger(List.of());

    public static Tagger of(Generation generation) {
        return new Tagger(generation.getIndex().getTags());
    }

    public Chunk tag(Chunk chunk) {
        return rules.isEmpty() ? chunk : Chunks.withInfo(chunk, tag(chunk.getInfo()));
    }

    public DocumentHead tag(DocumentHead head) {
        DocumentInfo info = head.getInfo();
        return info == null
                ? head
                : DocumentHead.newBuilder(head).setInfo(tag(info)).build();
    }

    private DocumentInfo tag(DocumentInfo info) {
        List<String> types = valuesFor(TYPE, info);
        List<String> services = valuesFor(SERVICE, info);
        if (types.isEmpty() && services.isEmpty()) {
            return info;
        }
        Map<String, List<String>> metadata = new HashMap<>(info.getMetadata());
        if (!services.isEmpty()) {
            metadata.merge(
                    SERVICE,
                    services,
                    (own, added) -> Stream.concat(own.stream(), added.stream())
                            .distinct()
                            .toList());
        }
        return DocumentInfo.newBuilder(info)
                .setType(types.isEmpty() ? info.getType() : types.get(0))
                .setMetadata(metadata)
                .build();
    }

    private List<String> valuesFor(String tag, DocumentInfo info) {
        return rules.stream()
                .filter(rule -> rule.getTag().equals(tag) && matches(rule, info))
                .map(TagRule::getValue)
                .toList();
    }

    private static boolean matches(TagRule rule, DocumentInfo info) {
        return rule.getPatterns().entrySet().stream()
                .anyMatch(field -> valuesOf(field.getKey(), info).stream()
                        .anyMatch(value -> field.getValue().stream()
                                .anyMatch(pattern -> PatternMatchUtils.simpleMatchIgnoreCase(pattern, value))));
    }

    private static List<String> valuesOf(String field, DocumentInfo info) {
        return switch (field) {
            case "source" -> List.of(info.getSource());
            case "id" -> List.of(info.getId());
            case "title" -> List.of(info.getTitle());
            case "url" -> Stream.ofNullable(info.getUrl()).toList();
            case TYPE -> List.of(info.getType());
            default -> info.getMetadata().getOrDefault(field, List.of());
        };
    }
}
