/** Background threads that outlive their errors and stop when asked. */
@NullMarked
package dev.freshet.concurrent;

import org.jspecify.annotations.NullMarked;
