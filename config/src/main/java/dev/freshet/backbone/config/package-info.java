/** Reads the configuration file and its overrides. Each feature declares its own keys by asking for them. */
@NullMarked
package dev.freshet.backbone.config;

import org.jspecify.annotations.NullMarked;
