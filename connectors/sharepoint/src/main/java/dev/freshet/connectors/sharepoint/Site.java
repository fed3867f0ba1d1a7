package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.remote.Json;
import tools.jackson.databind.JsonNode;

/** @param url without a closing slash */
record Site(String id, String name, String url) {
    static final String FIELDS = "id,displayName,name,webUrl,isPersonalSite";

    static Site of(JsonNode site) {
        return new Site(
                text(site, "/id"),
                Json.distinctTexts(site, "/displayName", "/name", "/webUrl").stream()
                        .findFirst()
                        .orElse(""),
                text(site, "/webUrl").replaceFirst("/+$", ""));
    }

    /** Adds what files and pages say of themselves alike. */
    Content describe(Content content, JsonNode item) {
        return content.url(item.has("webUrl") ? text(item, "/webUrl").replace(" ", "%20") : null)
                .authors(Json.distinctTexts(item, "/createdBy/user/displayName", "/lastModifiedBy/user/displayName"))
                .createdAt(time(item, "/createdDateTime"))
                .updatedAt(time(item, "/lastModifiedDateTime"))
                .metadata("site", name);
    }
}
