/** GitHub and GitHub Enterprise Server: code, issues, pull requests and Actions runs. */
@NullMarked
package dev.freshet.connectors.github;

import org.jspecify.annotations.NullMarked;
