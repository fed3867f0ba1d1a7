package dev.freshet.connectors.github;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Writes an issue or a pull request, with all its discussion, as one Markdown document. */
final class IssueText {
    private final GitHubApi api;
    private final Repository repository;
    private final JsonNode issue;
    private final long number;
    private final Markdown text = new Markdown();
    private final Map<String, List<String>> facts = new LinkedHashMap<>();

    IssueText(GitHubApi api, Repository repository, JsonNode issue) {
        this.api = api;
        this.repository = repository;
        this.issue = issue;
        this.number = issue.path("number").asLong();
    }

    Content load() throws IOException {
        boolean isPull = issue.has("pull_request");
        note("status", issue.path("state"));
        facts.put(
                "labels",
                issue.path("labels")
                        .valueStream()
                        .map(label -> (label.isString() ? label : label.path("name")).asString(""))
                        .toList());
        facts.put(
                "assignees",
                issue.path("assignees")
                        .valueStream()
                        .map(user -> user.path("login").asString(""))
                        .toList());
        note("milestone", issue.at("/milestone/title"));
        if (isPull) {
            notePull(api.send(api.get(repository.path("/pulls/" + number)))
                    .successful()
                    .json());
        }
        facts.values().removeIf(List::isEmpty);
        text.paragraph(facts.entrySet().stream()
                .map(fact -> fact.getKey() + ": " + String.join(", ", fact.getValue()))
                .collect(Collectors.joining("; ")));
        text.embed(issue.path("body").asString(""), 1);
        if (issue.path("comments").asInt(0) > 0) {
            api.all(repository.path("/issues/" + number + "/comments"))
                    .forEach(comment -> write("Comment by " + loginOf(comment), comment));
        }
        List<String> paths = isPull ? writeReviewsAndPaths() : List.of();

        Content content = new Content(text.toString())
                .type(isPull ? "pull-request" : "issue")
                .title(repository.name() + "#" + number + ": "
                        + issue.path("title").asString(""));
        repository.describe(content, issue, loginOf(issue)).metadata("number", String.valueOf(number));
        facts.forEach(content::metadata);
        return content.metadata("path", paths);
    }

    private void notePull(JsonNode pull) {
        if (pull.path("merged").asBoolean(false)) {
            facts.put("status", List.of("merged"));
            note("commit", pull.path("merge_commit_sha"));
        }
        note("branch", pull.at("/base/ref"));
        note("head", pull.at("/head/ref"));
    }

    private List<String> writeReviewsAndPaths() throws IOException {
        String pull = repository.path("/pulls/" + number);
        for (JsonNode review : api.all(pull + "/reviews")) {
            String state =
                    review.path("state").asString("").toLowerCase(Locale.ROOT).replace('_', ' ');
            // A pending review is its author's draft, which only the token's owner can see.
            if (!state.equals("pending")
                    && !(state.equals("commented")
                            && review.path("body").asString("").isEmpty())) {
                write("Review by " + loginOf(review) + ": " + state, review);
            }
        }
        api.all(pull + "/comments")
                .forEach(comment -> write(
                        "Comment by " + loginOf(comment) + " on "
                                + comment.path("path").asString(""),
                        comment));
        List<JsonNode> files = api.all(pull + "/files");
        if (!files.isEmpty()) {
            text.heading(1, "Changed files");
            files.forEach(file -> text.item(
                    0,
                    Markdown.BULLET,
                    file.path("filename").asString("") + " ("
                            + file.path("status").asString("") + ")"));
        }
        return files.stream().map(file -> file.path("filename").asString("")).toList();
    }

    private void write(String heading, JsonNode post) {
        text.heading(1, heading).embed(post.path("body").asString(""), 1);
    }

    private void note(String fact, JsonNode value) {
        if (value.isString()) {
            facts.put(fact, List.of(value.stringValue()));
        }
    }

    /** GitHub shows a deleted account as "ghost". */
    private static String loginOf(JsonNode post) {
        return post.at("/user/login").asString("ghost");
    }
}
