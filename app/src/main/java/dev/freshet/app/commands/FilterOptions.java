package dev.freshet.app.commands;

import dev.freshet.client.CommandFailure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The filters of {@code search} and {@code ask}. Each can be given several times, and is then met by any value. */
final class FilterOptions {
    @Option(names = "--source", paramLabel = "NAME", description = "Only from this source.")
    private List<String> sources = new ArrayList<>();

    @Option(names = "--type", paramLabel = "TYPE", description = "Only documents of this type.")
    private List<String> types = new ArrayList<>();

    @Option(names = "--author", paramLabel = "NAME", description = "Only by this author.")
    private List<String> authors = new ArrayList<>();

    @Option(names = "--section", paramLabel = "HEADING", description = "Only under this heading.")
    private List<String> sections = new ArrayList<>();

    @Option(names = "--after", paramLabel = "DATE", description = "Only updated on or after this date.")
    private @Nullable String after;

    @Option(names = "--before", paramLabel = "DATE", description = "Only updated before this date.")
    private @Nullable String before;

    @Option(names = "--meta", paramLabel = "KEY=VALUE", description = "Only with this metadata.")
    private List<String> metadata = new ArrayList<>();

    Map<String, Object> toJson() {
        Map<String, List<String>> values = new HashMap<>();
        for (String pair : metadata) {
            String[] parts = pair.split("=", 2);
            if (parts.length < 2) {
                throw new CommandFailure("--meta must be KEY=VALUE, not '" + pair + "'");
            }
            values.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
        }
        Map<String, Object> filters = new HashMap<>(
                Map.of("source", sources, "type", types, "author", authors, "section", sections, "metadata", values));
        Optional.ofNullable(after).ifPresent(date -> filters.put("updatedAfter", date));
        Optional.ofNullable(before).ifPresent(date -> filters.put("updatedBefore", date));
        return filters;
    }
}
