/** The Model Context Protocol's read-only tools. Whose rights they use comes from the request's token, never from an argument. */
@NullMarked
package dev.freshet.query.mcp;

import org.jspecify.annotations.NullMarked;
