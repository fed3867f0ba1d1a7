package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.UnreadableException;
import tools.jackson.databind.JsonNode;

/** Graph gives an application the newest version, though a draft may be hidden from those who can only read. */
final class Drafts {
    private Drafts() {}

    /** @param publication the state of a file or a page */
    static void refuse(JsonNode publication) throws UnreadableException {
        String version = text(publication, "/versionId");
        if (version.startsWith("0.")) {
            throw UnreadableException.skipped("It has never been published");
        }
        if (!text(publication, "/level").equals("published") || !(version.isEmpty() || version.endsWith(".0"))) {
            throw UnreadableException.damaged(
                    "Its newest version is a draft or is checked out, and is read once it is published");
        }
    }
}
