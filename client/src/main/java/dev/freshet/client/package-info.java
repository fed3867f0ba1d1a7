/** What commands and benchmarks need to call a running Freshet. */
@NullMarked
package dev.freshet.client;

import org.jspecify.annotations.NullMarked;
