/** How any layer refuses a request. */
@NullMarked
package dev.freshet.query.error;

import org.jspecify.annotations.NullMarked;
