package dev.freshet.connectors.web;

import dev.freshet.connectors.Item;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * What became of one address.
 *
 * @param item empty if there is nothing to index or to list
 * @param leadsTo its links, or where it redirects to
 * @param summary for a message
 */
record Visit(Outcome outcome, Optional<Item> item, List<URI> leadsTo, String summary) {
    enum Outcome {
        /** The site served it. */
        SERVED,
        /** The site or the settings say not to index it. */
        LEFT_OUT,
        /** It is missing, refused, or has moved for good. */
        GONE,
        /** It redirects for the time being. */
        DIVERTED,
        /** There is no telling, so its last version stays. */
        FAILED
    }

    /** For keeping until the crawl ends. */
    Visit withoutLinks() {
        return new Visit(outcome, item, List.of(), summary);
    }
}
