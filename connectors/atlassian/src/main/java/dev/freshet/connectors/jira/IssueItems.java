package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.atlassian.Attachment;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Splits an issue into items: itself, each restricted comment, and each attachment. */
record IssueItems(JiraApi api, SourceContext context, IssueReaders readers) {
    private static final String LEFT_OUT =
            "It is or may be restricted to some of the issue's readers, and 'readers' is set";

    /**
     * The issue's own item comes first.
     *
     * @param wanted the id of the item that stands for the failure if the comments cannot be read
     */
    List<Item> of(JsonNode issue, String wanted) throws IOException {
        Readers all = readers.of(issue);
        List<Comment> comments;
        try {
            comments = api.comments(issue).stream().map(Comment::new).toList();
        } catch (HttpStatusException | RefusedException e) {
            // The other issues go on. Without the comments, only the readers of the issue itself are known.
            return List.of(new Item(wanted, wanted.equals(text(issue, "/id")) ? all : Readers.nobody(), null, () -> {
                throw e;
            }));
        }
        return split(issue, all, comments);
    }

    private List<Item> split(JsonNode issue, Readers all, List<Comment> comments) throws IOException {
        String id = text(issue, "/id");
        IssueText writer = new IssueText(issue, api.site.settings().site());
        List<Comment> restricted =
                comments.stream().filter(Comment::isRestricted).toList();
        String version = Hashes.ofParts(List.of(
                "html " + Html.VERSION, writer.site(), text(issue, "/key"), writer.stamp(), comments.toString()));

        List<Item> items = new ArrayList<>();
        for (Comment comment : restricted) {
            String commentId = id + "/comment/" + text(comment.json(), "/id");
            items.add(narrowed(all, List.of(comment), issue)
                    .map(few -> new Item(commentId, few, version, () -> writer.comment(comment)))
                    .orElseGet(() -> Item.skipped(commentId, LEFT_OUT)));
        }
        List<JsonNode> openFiles = new ArrayList<>();
        for (JsonNode file : issue.at("/fields/attachment")) {
            List<Comment> owners =
                    restricted.stream().filter(comment -> comment.mayOwn(file)).toList();
            if (owners.isEmpty()) {
                openFiles.add(file);
            }
            if (api.site.settings().attachments()) {
                String fileId = id + "/attachment/" + text(file, "/id");
                items.add(narrowed(all, owners, issue)
                        .map(few -> attachment(fileId, few, file, writer))
                        .orElseGet(() -> Item.skipped(fileId, LEFT_OUT)));
            }
        }
        List<Comment> open =
                comments.stream().filter(comment -> !comment.isRestricted()).toList();
        items.add(0, new Item(id, all, version, () -> writer.ticket(open, openFiles)));
        return items;
    }

    /** Empty if the readers are fixed, and so cannot be narrowed. */
    private Optional<Readers> narrowed(Readers all, List<Comment> comments, JsonNode issue) throws IOException {
        if (!comments.isEmpty() && context.fixedReaders().isPresent()) {
            return Optional.empty();
        }
        Readers few = all;
        for (Comment comment : comments) {
            few = few.and(readers.of(comment, text(issue, "/fields/project/id")));
        }
        return Optional.of(few);
    }

    private Item attachment(String id, Readers few, JsonNode file, IssueText writer) {
        Attachment attachment = new Attachment(
                text(file, "/filename"),
                file.path("size").asLong(0),
                text(file, "/id"),
                writer.site() + JiraApi.pathOf(file),
                time(file, "/created"),
                false,
                writer.metadata());
        return attachment.toItem(id, few, api.site, () -> api.download(file), context.extractor());
    }
}
