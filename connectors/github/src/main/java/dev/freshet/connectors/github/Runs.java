package dev.freshet.connectors.github;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** A repository's latest Actions runs. Older ones drop out as new ones come. Thread-safe. */
final class Runs {
    static final String KIND = "run";

    /** A poll looks at this many, which covers those that may still be running. */
    private static final int RECENT = 100;

    private final GitHubApi api;
    private final int maxRuns;
    private final Map<Long, Long> oldestKept = new ConcurrentHashMap<>();

    Runs(GitHubApi api, int maxRuns) {
        this.api = api;
        this.maxRuns = maxRuns;
    }

    void list(Repository repository, Scan scan, boolean all) throws IOException {
        int wanted = all ? maxRuns : Math.min(maxRuns, RECENT);
        SortedSet<Long> ids = new TreeSet<>();
        api.each(api.get(repository.path("/actions/runs")), "/workflow_runs", run -> {
            scan.offer(itemOf(repository, run));
            ids.add(run.path("id").asLong());
            return ids.size() < wanted;
        });
        if (all) {
            oldestKept.put(repository.id(), ids.size() < maxRuns ? 0 : ids.first());
        }
    }

    boolean hasListed(Repository repository) {
        return oldestKept.containsKey(repository.id());
    }

    Optional<Item> fetch(Repository repository, long id) throws IOException {
        return id < oldestKept.getOrDefault(repository.id(), 0L)
                ? Optional.empty()
                : api.find(repository.path("/actions/runs/" + id)).map(run -> itemOf(repository, run));
    }

    private Item itemOf(Repository repository, JsonNode run) {
        String version = repository.version(
                run.path("updated_at").toString(), run.path("run_attempt").toString(), outcomeOf(run));
        return new Item(
                Repository.itemId(repository.id(), KIND, run.path("id").asLong()),
                repository.readers(),
                version,
                () -> load(repository, run));
    }

    private Content load(Repository repository, JsonNode run) throws IOException {
        String workflow = run.path("name").asString("Workflow");
        String branch = run.path("head_branch").asString("");
        String commit = run.path("head_sha").asString("");
        Markdown text = new Markdown()
                .paragraph("%s: %s, for %s on %s at commit %s."
                        .formatted(workflow, outcomeOf(run), run.path("event").asString(""), branch, commit))
                .paragraph(run.at("/head_commit/message").asString(""));
        if (outcomeOf(run).equals("failure")) {
            api.each(api.get(repository.path("/actions/runs/" + run.path("id").asLong() + "/jobs")), "/jobs", job -> {
                job.path("steps")
                        .valueStream()
                        .filter(step -> outcomeOf(step).equals("failure"))
                        .forEach(step -> text.item(
                                0,
                                Markdown.BULLET,
                                "Failed: " + job.path("name").asString("") + ", step "
                                        + step.path("name").asString("")));
                return true;
            });
        }
        Content content = new Content(text.toString())
                .type("workflow-run")
                .title("%s run %s in %s: %s"
                        .formatted(
                                workflow,
                                run.path("run_number").asString(""),
                                repository.name(),
                                run.path("display_title").asString("")));
        return repository
                .describe(content, run, run.at("/actor/login").asString(""))
                .metadata("workflow", workflow)
                .metadata("status", outcomeOf(run))
                .metadata("branch", branch)
                .metadata("commit", commit);
    }

    private static String outcomeOf(JsonNode runOrStep) {
        return (runOrStep.hasNonNull("conclusion") ? runOrStep.path("conclusion") : runOrStep.path("status"))
                .asString("");
    }
}
