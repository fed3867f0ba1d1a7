package dev.freshet.connectors.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of a page, so that an answer of "not modified" is enough to go on. It is stored as JSON.
 *
 * @param checksum of the body, and of the headers that say how to read it
 * @param updatedAt in seconds: the {@code Last-Modified} of when this checksum was first seen
 * @param links normalised, and not limited to the scope, which may widen
 * @param skipped why it is not indexed
 */
record CachedPage(
        String url,
        @Nullable String etag,
        @Nullable String lastModified,
        String checksum,
        @Nullable Long updatedAt,
        boolean slow,
        List<String> links,
        @Nullable String skipped) {}
