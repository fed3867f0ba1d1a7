/** What the sources for file stores share: change feeds, push subscriptions, and files with readers of their own. */
@NullMarked
package dev.freshet.connectors.feed;

import org.jspecify.annotations.NullMarked;
