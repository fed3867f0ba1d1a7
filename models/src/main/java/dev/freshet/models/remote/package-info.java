/** What all clients of remote models share. */
@NullMarked
package dev.freshet.models.remote;

import org.jspecify.annotations.NullMarked;
