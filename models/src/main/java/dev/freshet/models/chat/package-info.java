/** Chat models that stream their replies. */
@NullMarked
package dev.freshet.models.chat;

import org.jspecify.annotations.NullMarked;
