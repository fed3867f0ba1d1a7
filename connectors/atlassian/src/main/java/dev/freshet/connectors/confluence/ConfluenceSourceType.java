package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.SignedWebhook;
import dev.freshet.schemas.avro.SourceAction;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The {@code confluence} source. */
public final class ConfluenceSourceType implements SourceType {
    /** Events that can change a whole subtree, or that leave nothing behind for a poll to find. */
    private static final Pattern WIDE_EVENT =
            Pattern.compile("page_moved|content_permissions_updated|space_(removed|archived|updated)"
                    + "|(comment|attachment)_(removed|trashed)|label_(added|removed|deleted)");

    @Override
    public String name() {
        return "confluence";
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        SiteSettings settings = SiteSettings.read(section, "spaces", "/wiki");
        return new Configured(
                settings.location(),
                () -> new ConfluenceSource(new ConfluenceApi(settings), context),
                SignedWebhook.configured(section, "X-Hub-Signature", ConfluenceSourceType::newsOf));
    }

    private static Webhook.News newsOf(JsonNode event) {
        List<String> ids = Stream.of(
                        "page/" + text(event, "/page/id"),
                        "blogpost/" + text(event, "/blog/id"),
                        text(event, "/content/type") + "/" + text(event, "/content/id"))
                .filter(ConfluenceSource.ID.asMatchPredicate())
                .toList();
        if (WIDE_EVENT.matcher(text(event, "/event")).matches()) {
            List<String> spaces = Json.distinctTexts(
                            event,
                            "/page/spaceKey",
                            "/blog/spaceKey",
                            "/content/spaceKey",
                            "/comment/spaceKey",
                            "/space/key")
                    .stream()
                    .map(ConfluenceSource::partOf)
                    .toList();
            return new Webhook.News(ids, Optional.of(SourceAction.FULL_SYNC), spaces);
        }
        // A poll finds the page of a comment or an attachment, and refreshes groups and spaces' permissions.
        return ids.isEmpty() ? Webhook.News.scan(false) : Webhook.News.of(ids);
    }
}
