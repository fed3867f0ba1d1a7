/** The way to Amazon Bedrock: region, credentials and transport. */
@NullMarked
package dev.freshet.models.aws;

import org.jspecify.annotations.NullMarked;
