/** What the sources for remote services share beyond HTTP: signatures, and the people behind accounts. */
@NullMarked
package dev.freshet.connectors.remote;

import org.jspecify.annotations.NullMarked;
