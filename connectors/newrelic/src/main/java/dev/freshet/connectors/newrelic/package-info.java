/** New Relic's entities, alert issues and deployments, through NerdGraph. */
@NullMarked
package dev.freshet.connectors.newrelic;

import org.jspecify.annotations.NullMarked;
