package dev.freshet.query.search;

import java.util.List;

/**
 * The result of a search, best first.
 *
 * @param warnings how it falls short of what was asked for
 */
public record Retrieval(List<Found> passages, List<String> warnings) {}
