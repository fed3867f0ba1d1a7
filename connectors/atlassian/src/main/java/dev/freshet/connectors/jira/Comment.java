package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import tools.jackson.databind.JsonNode;

/** A comment as Jira gave it. */
record Comment(JsonNode json) {
    boolean isRestricted() {
        return json.hasNonNull("visibility") || isInternal();
    }

    /** Whether it is a service desk's note that customers do not see. */
    boolean isInternal() {
        return !json.path("jsdPublic").asBoolean(true)
                || json.path("properties")
                        .valueStream()
                        .anyMatch(property -> text(property, "/key").equals("sd.public.comment")
                                && property.at("/value/internal").asBoolean(false));
    }

    /**
     * Jira does not say which comment a file came with. It may be this one if it names the file, shows a file without
     * naming it, or was written or edited by whoever attached the file.
     */
    boolean mayOwn(JsonNode attachment) {
        JsonNode body = json.path("body");
        String name = text(attachment, "/filename");
        String uploader = accountOf(attachment.path("author"));
        return text(body, "").contains(name)
                || shows(body, name)
                || uploader.isEmpty()
                || uploader.equals(accountOf(json.path("author")))
                || uploader.equals(accountOf(json.path("updateAuthor")));
    }

    private static boolean shows(JsonNode node, String name) {
        String alt = text(node, "/attrs/alt");
        return (text(node, "/type").matches("media|mediaInline") && (alt.equals(name) || !alt.contains(".")))
                || node.path("content").valueStream().anyMatch(child -> shows(child, name));
    }

    private static String accountOf(JsonNode user) {
        return text(user, "/accountId") + text(user, "/key");
    }

    String author() {
        return text(json, "/author/displayName");
    }
}
