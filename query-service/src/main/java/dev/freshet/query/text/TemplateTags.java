package dev.freshet.query.text;

import static dev.freshet.query.text.Markup.replace;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The tags of site generators: Liquid, Jinja, Nunjucks, Hugo and kramdown. They cannot be run, but their arguments can be read. */
final class TemplateTags {
    static final Pattern TAG = Pattern.compile("(?s)\\{%.*?%}|(?<!\\$)\\{\\{.*?}}");

    /** The chunker may have cut through a long tag. */
    private static final Pattern CUT_OFF = Pattern.compile("(?s)\\{%(?!.*%}).*");

    private static final Pattern UNSEEN = Pattern.compile(
            "(?s)\\{%-? *comment *-?%}.*?\\{%-? *endcomment *-?%}|\\{#\\s.*?#}| ?\\{(?::|#\\w)[^{}\\n]*+}");
    private static final Pattern RAW = Pattern.compile("\\{%-? *(?:end)?raw *-?%}");
    private static final Pattern LINK_TO_TAG = Pattern.compile("!?\\[([^\\[\\]]*+)]\\([^(){]*+\\{[{%][^()]*+\\)");
    private static final Pattern LOGIC = Pattern.compile(
            "(?:/|end)\\w*|if|elif|elsif|else|unless|for|case|when|assign|set|capture|highlight|block|extends|import|macro");
    private static final Pattern ARGUMENT = Pattern.compile("([:=]\\s*+)?(?:\"([^\"]*+)\"|(?<!\\w)'([^']*+)')");
    private static final Pattern FILE =
            Pattern.compile("(?!https?://)[^\\s@]*(?:/|\\.(?:html?|md|njk|png|jpe?g|gif|svg)$)\\S*");

    private TemplateTags() {}

    static String toWords(String prose) {
        String text = LINK_TO_TAG.matcher(UNSEEN.matcher(prose).replaceAll("")).replaceAll("$1");
        text = replace(TAG, text, tag -> wordsOf(tag.group()));
        return replace(CUT_OFF, text, tag -> wordsOf(tag.group() + "\"")).replace("%}", "");
    }

    /** These only shield an example from the generator. */
    static String withoutRawMarkers(String code) {
        return RAW.matcher(code).replaceAll("");
    }

    private static String wordsOf(String tag) {
        String inside = tag.replaceAll("^\\{[{%][-<%\\s]*+|[->%\\s]*[%}]}$", "");
        String[] parts = inside.split("\\s+", 2);
        if (tag.startsWith("{{") && !tag.startsWith("{{<") && !tag.startsWith("{{%") && !inside.contains("\"")) {
            return inside.replaceFirst("(?s)\\s*\\|.*", "");
        }
        if ((parts.length == 1 && !inside.contains("\""))
                || LOGIC.matcher(parts[0]).matches()) {
            return "";
        }
        if (!ARGUMENT.matcher(inside).find()) {
            String rest = parts[parts.length - 1];
            return rest.matches("(?s).*[=:].*") || FILE.matcher(rest).matches() ? "" : rest;
        }
        List<String> words = ARGUMENT.matcher(inside)
                .results()
                // One word given to a key is an option, as in level="warning".
                .filter(argument ->
                        argument.group(1) == null || !argument.group().matches("[:=]\\s*.[a-z_-]*."))
                .map(argument -> requireNonNullElse(argument.group(2), argument.group(3)))
                .filter(argument ->
                        !argument.isBlank() && !FILE.matcher(argument).matches())
                .distinct()
                .toList();
        return words.stream()
                .filter(word -> words.stream()
                        .noneMatch(other -> other.length() > word.length()
                                && other.toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT))))
                .collect(Collectors.joining(" "));
    }
}
