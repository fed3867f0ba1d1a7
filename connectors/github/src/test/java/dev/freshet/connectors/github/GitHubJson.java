package dev.freshet.connectors.github;

import static dev.freshet.connectors.contract.FakeService.object;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** GitHub's objects, with every field that its description requires. */
final class GitHubJson {
    static final String SHA = "a".repeat(40);

    private static final String URL = "https://github.example.com/unused";
    private static final String DATE = "2024-01-01T00:00:00Z";

    private GitHubJson() {}

    static Map<String, Object> user(String login) {
        Map<String, Object> user = object(
                "login",
                login,
                "id",
                Math.abs(login.hashCode() % 100_000),
                "node_id",
                "U",
                "gravatar_id",
                "",
                "type",
                "User",
                "site_admin",
                false,
                "url",
                URL);
        return urls(
                user,
                "avatar events followers following gists html organizations received_events repos starred subscriptions");
    }

    static Map<String, Object> profile(String login, String email) {
        Map<String, Object> user = fill(
                fill(user(login), null, "bio blog company hireable location name"),
                0,
                "followers following public_gists public_repos");
        user.put("email", email);
        return fill(user, DATE, "created_at updated_at");
    }

    static Map<String, Object> repository(long id, String name, boolean isPrivate) {
        Map<String, Object> repository = object(
                "id",
                id,
                "node_id",
                "R",
                "name",
                name.substring(name.indexOf('/') + 1),
                "full_name",
                name,
                "owner",
                user("acme"),
                "private",
                isPrivate,
                "visibility",
                isPrivate ? "private" : "public",
                "default_branch",
                "main",
                "url",
                URL);
        urls(
                repository,
                "archive assignees blobs branches clone collaborators comments commits compare contents contributors deployments downloads events forks "
                        + "git git_commits git_refs git_tags hooks html issue_comment issue_events issues keys labels languages merges milestones mirror notifications "
                        + "pulls releases ssh stargazers statuses subscribers subscription svn tags teams trees");
        fill(
                repository,
                false,
                "archived disabled fork has_discussions has_downloads has_issues has_pages has_projects has_wiki");
        fill(
                repository,
                1,
                "forks forks_count network_count open_issues open_issues_count size stargazers_count subscribers_count watchers watchers_count");
        fill(repository, null, "description homepage language license");
        return fill(repository, DATE, "created_at pushed_at updated_at");
    }

    static Map<String, Object> post(String body, Instant updatedAt) {
        Map<String, Object> post = object(
                "id",
                1,
                "node_id",
                "P",
                "user",
                user("grace"),
                "body",
                body,
                "author_association",
                "MEMBER",
                "url",
                URL,
                "created_at",
                DATE,
                "updated_at",
                updatedAt.toString());
        return urls(post, "html");
    }

    static Map<String, Object> issue(long number, String title, String body, Instant updatedAt, int comments) {
        Map<String, Object> issue = post(body, updatedAt);
        issue.putAll(object(
                "number",
                number,
                "title",
                title,
                "state",
                "open",
                "locked",
                false,
                "comments",
                comments,
                "labels",
                List.of("bug")));
        return urls(fill(issue, null, "assignee closed_at milestone"), "comments events labels repository");
    }

    static Map<String, Object> pullMarker() {
        return urls(object("url", URL), "diff html patch");
    }

    static Map<String, Object> pull(Map<String, Object> issue, Map<String, Object> repository) {
        Map<String, Object> pull = new LinkedHashMap<>(issue);
        Function<String, Object> side =
                ref -> object("label", ref, "ref", ref, "sha", SHA, "repo", repository, "user", user("acme"));
        pull.putAll(object(
                "base",
                side.apply("main"),
                "head",
                side.apply("topic"),
                "labels",
                List.of(),
                "merged",
                true,
                "merge_commit_sha",
                SHA,
                "merged_at",
                DATE,
                "mergeable_state",
                "clean",
                "maintainer_can_modify",
                false,
                "_links",
                links("comments commits statuses html issue review_comments review_comment self")));
        fill(
                fill(pull, null, "auto_merge mergeable merged_by"),
                1,
                "additions changed_files commits deletions review_comments");
        return urls(pull, "commits diff issue patch review_comment review_comments statuses");
    }

    static Map<String, Object> review(String state, String body) {
        Map<String, Object> review = post(body, Instant.EPOCH);
        review.putAll(object("state", state, "commit_id", SHA, "_links", links("html pull_request")));
        return urls(review, "pull_request");
    }

    static Map<String, Object> reviewComment(String path, String body) {
        Map<String, Object> comment = review("", body);
        comment.putAll(object(
                "path",
                path,
                "diff_hunk",
                "@@",
                "original_commit_id",
                SHA,
                "pull_request_review_id",
                1,
                "_links",
                links("html pull_request self")));
        return comment;
    }

    static Map<String, Object> file(String path) {
        return urls(
                fill(object("filename", path, "sha", SHA, "status", "modified"), 1, "additions changes deletions"),
                "blob contents raw");
    }

    static Map<String, Object> run(long id, String conclusion, Map<String, Object> repository) {
        Map<String, Object> run = object(
                "id",
                id,
                "node_id",
                "W",
                "name",
                "Deploy",
                "display_title",
                "Ship it",
                "run_number",
                id,
                "workflow_id",
                1,
                "event",
                "push",
                "status",
                "completed",
                "conclusion",
                conclusion,
                "head_branch",
                "main",
                "head_sha",
                SHA,
                "head_commit",
                null,
                "path",
                "deploy.yml",
                "url",
                URL,
                "pull_requests",
                List.of(),
                "repository",
                repository,
                "head_repository",
                repository);
        return urls(
                fill(run, DATE, "created_at updated_at"), "artifacts cancel check_suite html jobs logs rerun workflow");
    }

    static Map<String, Object> failedJob(String name, String step) {
        Map<String, Object> job = object(
                "name",
                name,
                "node_id",
                "J",
                "head_sha",
                SHA,
                "status",
                "completed",
                "conclusion",
                "failure",
                "labels",
                List.of(),
                "url",
                URL,
                "steps",
                List.of(object("name", step, "number", 1, "status", "completed", "conclusion", "failure")));
        fill(job, null, "head_branch runner_group_id runner_group_name runner_id runner_name workflow_name");
        return urls(fill(fill(job, 1, "id run_id"), DATE, "completed_at created_at started_at"), "check_run html run");
    }

    private static Map<String, Object> links(String names) {
        return fill(object(), object("href", URL), names);
    }

    private static Map<String, Object> urls(Map<String, Object> object, String names) {
        return fill(object, URL, names.replace(" ", "_url ") + "_url");
    }

    private static Map<String, Object> fill(Map<String, Object> object, Object value, String names) {
        Stream.of(names.split(" ")).forEach(name -> object.put(name, value));
        return object;
    }
}
