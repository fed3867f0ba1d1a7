package dev.freshet.app.compatibility;

import dev.freshet.app.Freshet;
import dev.freshet.app.settings.ServerSettings;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;

/** Asks the real parsers for their commands and settings, as {@link Offers}. The recorder runs it on a release's jars. */
public final class Parsers {
    static final String BETWEEN_EXAMPLES = "---\n";

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)");
    private static final Pattern KAFKAS_OWN = Pattern.compile("kafka\\..*\\..*|kafka\\.(acks|retries)");

    private Parsers() {}

    public static Set<String> commands() {
        Set<String> offers = new TreeSet<>();
        addCommand("freshet", Freshet.commandLine(), offers);
        return offers;
    }

    private static void addCommand(String name, CommandLine command, Set<String> offers) {
        offers.add(name);
        command.getCommandSpec()
                .optionsMap()
                .forEach((flag, option) -> addArgument(Offers.part(name, flag), option, offers));
        command.getCommandSpec()
                .positionalParameters()
                .forEach(parameter -> addArgument(
                        Offers.part(name, "argument " + parameter.index().min()), parameter, offers));
        command.getSubcommands().forEach((word, subcommand) -> addCommand(name + " " + word, subcommand, offers));
    }

    private static void addArgument(String name, ArgSpec argument, Set<String> offers) {
        offers.add(name);
        offers.add(Offers.part(name, argument.arity().max() == 0 ? "no value" : "a value"));
        if (argument.isMultiValue()) {
            offers.add(Offers.part(name, "many values"));
        }
        if (argument.required() && argument.group() == null) {
            offers.add(Offers.required(name));
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(choice -> offers.add(Offers.part(name, "=" + choice.toLowerCase(Locale.ROOT))));
        }
    }

    /** Every key that is read while the examples are parsed. It throws if one of them is refused. */
    public static Set<String> settings(Path examples, Path folder) throws IOException {
        Files.writeString(folder.resolve("golden.yaml"), "- question: Why?");
        Files.writeString(
                folder.resolve("baseline.json"),
                "{\"format\": 1, \"questions\": 1, \"scores\": {\"hit@8\": {\"value\": 1, \"count\": 1}}}");
        Set<String> keys = new TreeSet<>();
        for (String example : Files.readString(examples).split(BETWEEN_EXAMPLES, -1)) {
            keys.addAll(keysReadIn(example, folder));
        }
        return keys;
    }

    private static List<String> keysReadIn(String example, Path folder) throws IOException {
        Map<String, String> environment = VARIABLE.matcher(example)
                .results()
                .map(variable -> variable.group(1))
                .distinct()
                .collect(Collectors.toMap(name -> name, name -> "value-of-" + name));
        Section root = Section.load(Files.writeString(folder.resolve("freshet.yaml"), example), environment);
        try (Extractor extractor = extractorOf(root)) {
            ServerSettings.read(root);
            Settings.read(root, environment, folder, extractor);
        }
        root.rejectUnknownKeys();
        return root.declaredKeys().stream()
                .filter(KAFKAS_OWN.asMatchPredicate().negate())
                .map(key -> bySourceType(key, root))
                .toList();
    }

    /** By name, since these two classes are in another package in 0.1.0. */
    private static Extractor extractorOf(Section root) {
        String home = ClassUtils.isPresent("dev.freshet.extraction.FileExtractor", Parsers.class.getClassLoader())
                ? "dev.freshet.extraction"
                : "dev.freshet.connectors.extract";
        try {
            Class<?> settings = Class.forName(home + ".ExtractionSettings");
            return Class.forName(home + ".FileExtractor")
                    .asSubclass(Extractor.class)
                    .getConstructor(settings)
                    .newInstance(settings.getMethod("read", Section.class).invoke(null, root));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read the extraction settings", e);
        }
    }

    private static String bySourceType(String key, Section root) {
        String[] path = key.split("\\.", 3);
        return path[0].equals("sources") && path.length == 3
                ? "sources.<%s>.%s"
                        .formatted(root.section("sources").section(path[1]).required("type"), path[2])
                : key;
    }
}
