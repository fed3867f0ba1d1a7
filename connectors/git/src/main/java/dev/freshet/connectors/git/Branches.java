package dev.freshet.connectors.git;

import static java.util.stream.Collectors.joining;
import static org.eclipse.jgit.lib.Constants.HEAD;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceUnavailableException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;

/** Which branches to read: by name, where a star stands for any text, or with none named the repository's default. */
record Branches(List<String> names) {
    private static final int MOST = 100;

    static Branches read(Section settings) {
        Optional<String> one = settings.text("branch");
        Optional<List<String>> many = settings.list("branches");
        if (one.isPresent() && many.isPresent()) {
            throw settings.invalid("branch", "and 'branches' are both set; keep one");
        }
        List<String> names = one.map(List::of).or(() -> many).orElse(List.of());
        for (String name : names) {
            if (!Repository.isValidRefName(R_HEADS + name.replace('*', 'x'))) {
                throw settings.invalid(
                        one.isPresent() ? "branch" : "branches", "holds '" + name + "', which is no branch name");
            }
        }
        return new Branches(names);
    }

    /** By branch name, and never empty: a repository that has lost them all is more likely broken than meant. */
    SortedMap<String, Ref> choose(Collection<Ref> refs) throws SourceUnavailableException {
        SortedMap<String, Ref> chosen = new TreeMap<>();
        for (Ref ref : refs) {
            String name = Repository.shortenRefName(ref.getLeaf().getName());
            boolean wanted = names.isEmpty()
                    ? ref.getName().equals(HEAD)
                    : ref.getName().startsWith(R_HEADS) && names.stream().anyMatch(glob -> matches(glob, name));
            if (wanted && ref.getObjectId() != null) {
                chosen.put(name, ref.getLeaf());
            }
        }
        if (chosen.isEmpty()) {
            throw new SourceUnavailableException("The repository has no %s. Nothing was deleted"
                    .formatted(names.isEmpty() ? "default branch" : "branch " + String.join(" or ", names)));
        }
        if (chosen.size() > MOST) {
            throw new SourceUnavailableException(
                    "'branches' matches %d branches; the limit is %d".formatted(chosen.size(), MOST));
        }
        return chosen;
    }

    /** Those that are named in full, but absent. */
    List<String> missingFrom(Collection<String> found) {
        return names.stream()
                .filter(name -> !name.contains("*") && !found.contains(name))
                .toList();
    }

    private static boolean matches(String glob, String name) {
        return name.matches(Stream.of(glob.split("\\*", -1)).map(Pattern::quote).collect(joining(".*")));
    }
}
