/** The data folder. */
@NullMarked
package dev.freshet.app.data;

import org.jspecify.annotations.NullMarked;
