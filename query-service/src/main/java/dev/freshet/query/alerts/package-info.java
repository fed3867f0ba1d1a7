/** Tells admins, through a webhook, what needs their attention. */
@NullMarked
package dev.freshet.query.alerts;

import org.jspecify.annotations.NullMarked;
