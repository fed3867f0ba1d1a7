package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.atlassian.Comments;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;
import tools.jackson.databind.JsonNode;

/** Writes the documents of one issue. */
record IssueText(JsonNode issue, String site) {
    static final List<String> FIELDS = List.of(
            "summary",
            "description",
            "project",
            "status",
            "resolution",
            "issuetype",
            "priority",
            "labels",
            "components",
            "fixVersions",
            "reporter",
            "assignee",
            "created",
            "updated",
            "security",
            "issuerestriction",
            "archiveddate",
            "parent",
            "issuelinks",
            "comment",
            "attachment");

    /** @param comments and {@code attachments}: only those that all of the issue's readers may see */
    Content ticket(List<Comment> comments, List<JsonNode> attachments) {
        JsonNode fields = issue.path("fields");
        Markdown out = new Markdown();
        out.paragraph(Stream.of(
                        fact("Type", text(fields, "/issuetype/name")),
                        fact("Status", text(fields, "/status/name")),
                        fact("Resolution", text(fields, "/resolution/name")),
                        fact("Priority", text(fields, "/priority/name")),
                        fact("Assignee", text(fields, "/assignee/displayName")),
                        fact("Components", String.join(", ", Json.texts(fields.path("components"), "/name"))),
                        fact("Fix versions", String.join(", ", Json.texts(fields.path("fixVersions"), "/name"))),
                        fact("Parent", text(fields, "/parent/key")))
                .collect(Collectors.joining()));
        List<Map.Entry<String, JsonNode>> custom = CustomFields.of(issue);
        out.paragraph(custom.stream()
                .filter(field -> !CustomFields.isRichText(field.getValue()))
                .map(field -> fact(field.getKey(), CustomFields.describe(field.getValue())))
                .collect(Collectors.joining()));
        out.embed(markdownOf(fields.path("description")), 1);
        custom.stream()
                .filter(field -> CustomFields.isRichText(field.getValue()))
                .forEach(field -> out.heading(2, field.getKey()).embed(markdownOf(field.getValue()), 2));
        list(
                out,
                "Links",
                fields.path("issuelinks").valueStream().map(IssueText::link).toList());
        list(
                out,
                "Attachments",
                attachments.stream().map(file -> text(file, "/filename")).toList());
        for (Comment comment : comments) {
            out.heading(2, Comments.heading(comment.author(), time(comment.json(), "/created")));
            out.embed(markdownOf(comment.json().path("body")), 2);
        }
        List<String> authors = Stream.concat(
                        Stream.of(text(fields, "/reporter/displayName")),
                        comments.stream().map(Comment::author))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        return described(out.toString(), fields)
                .type("ticket")
                .title(title())
                .url(url())
                .authors(authors);
    }

    Content comment(Comment comment) {
        return described(markdownOf(comment.json().path("body")), comment.json())
                .type("comment")
                .title("Comment on " + title())
                .url(url() + "?focusedCommentId=" + Request.encode(text(comment.json(), "/id")))
                .authors(comment.author().isEmpty() ? List.of() : List.of(comment.author()));
    }

    /** All that the text is made of. Other fields, such as when it was last viewed, change all the time. */
    String stamp() {
        return FIELDS.stream().map(issue.path("fields")::path).toList().toString() + CustomFields.of(issue);
    }

    Map<String, List<String>> metadata() {
        Map<String, List<String>> metadata = new LinkedHashMap<>();
        metadata.put("project", List.of(text(issue, "/fields/project/key")));
        metadata.put("key", List.of(text(issue, "/key")));
        metadata.put("status", List.of(text(issue, "/fields/status/name")));
        metadata.put("issue-type", List.of(text(issue, "/fields/issuetype/name")));
        metadata.put("labels", Json.texts(issue.at("/fields/labels"), ""));
        return metadata;
    }

    private Content described(String markdown, JsonNode dated) {
        Content content =
                new Content(markdown).createdAt(time(dated, "/created")).updatedAt(time(dated, "/updated"));
        metadata().forEach(content::metadata);
        return content;
    }

    private String title() {
        return text(issue, "/key") + ": " + text(issue, "/fields/summary");
    }

    private String url() {
        return site + "/browse/" + Request.encode(text(issue, "/key"));
    }

    private String markdownOf(JsonNode body) {
        Element root = new Element("div");
        root.setBaseUri(site + "/");
        if (body.isString()) {
            WikiMarkup.write(body.asString(), root);
        } else {
            Adf.write(body, root);
        }
        Markdown out = new Markdown();
        // Jira strikes out the key of an issue that is resolved, and the link still means it.
        root.select("a.issue-link > del").unwrap();
        Html.fragment(root, out);
        return out.toString();
    }

    /** Only the key, because the other issue's summary has readers of its own. */
    private static String link(JsonNode link) {
        String direction = link.has("outwardIssue") ? "outward" : "inward";
        return text(link, "/type/" + direction) + " " + text(link, "/" + direction + "Issue/key");
    }

    private static String fact(String name, String value) {
        return value.isEmpty() ? "" : name + ": " + value + "\n";
    }

    private static void list(Markdown out, String heading, List<String> lines) {
        if (!lines.isEmpty()) {
            out.heading(2, heading);
            lines.forEach(line -> out.item(Markdown.BULLET, () -> out.paragraph(line)));
        }
    }
}
