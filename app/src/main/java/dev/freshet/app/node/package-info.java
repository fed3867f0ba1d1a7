/** One running process: its data folder, its roles, and their wiring. */
@NullMarked
package dev.freshet.app.node;

import org.jspecify.annotations.NullMarked;
