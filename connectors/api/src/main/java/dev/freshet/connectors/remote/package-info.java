/** What the sources for remote services share beyond HTTP: JSON, tokens, signatures, people and mirrored groups. */
@NullMarked
package dev.freshet.connectors.remote;

import org.jspecify.annotations.NullMarked;
