/** Every setting, read and checked once at start-up. */
@NullMarked
package dev.freshet.app.settings;

import org.jspecify.annotations.NullMarked;
