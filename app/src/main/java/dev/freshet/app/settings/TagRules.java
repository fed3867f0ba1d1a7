package dev.freshet.app.settings;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.config.Section;
import dev.freshet.index.Tagger;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.TagRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code tags} section: under {@code type} and {@code service}, each value with the patterns that give it. */
final class TagRules {
    private static final String ALIASES = "aliases";

    private TagRules() {}

    static List<TagRule> read(Section tags) {
        List<TagRule> rules = new ArrayList<>();
        for (String tag : List.of(Tagger.TYPE, Tagger.SERVICE)) {
            Section values = tags.section(tag);
            for (String value : values.keys()) {
                if (!SourceKey.isName(value)) {
                    throw values.invalid(value, "must be 1 to 64 letters, digits, '_', '.' or '-'");
                }
                rules.add(ruleOf(tag, value, values.section(value)));
            }
        }
        return rules;
    }

    private static TagRule ruleOf(String tag, String value, Section rule) {
        Map<String, List<String>> patterns = new HashMap<>();
        for (String field : rule.keys()) {
            patterns.put(
                    field,
                    rule.list(field)
                            .filter(list -> list.stream().noneMatch(String::isBlank))
                            .orElseThrow(() -> rule.invalid(field, "is empty")));
        }
        List<String> aliases = requireNonNullElse(patterns.remove(ALIASES), List.of());
        return new TagRule(tag, value, patterns, aliases);
    }
}
