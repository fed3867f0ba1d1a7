/** What the query service needs from the process around it. */
@NullMarked
package dev.freshet.query;

import org.jspecify.annotations.NullMarked;
